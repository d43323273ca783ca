#include "trace/exposure.hpp"

#include <numeric>

namespace spanline {
namespace {

// Light of 1 shows a material's own colour.
constexpr double kWanted = 0.7;
constexpr double kDimmestPeak = 0.3;
constexpr double kBrightestTypical = 1.6;
/// Highlights approach 1 plus this.
constexpr double kHeadroom = 0.5;

/// The median of sorted levels. The brighter ones count for more, or a wide dark floor would
/// decide; but not in full proportion, or the hot spot beside a lamp would.
double typicalOf(const std::vector<double>& levels) {
  std::vector<double> sums(levels.size());
  std::transform_inclusive_scan(levels.begin(), levels.end(), sums.begin(), std::plus(),
                                [](double level) { return std::pow(level, 0.75); });
  return levels[std::ranges::lower_bound(sums, sums.back() / 2) - sums.begin()];
}

}  // namespace

Exposure Exposure::forLevels(std::vector<double> levels) {
  std::erase(levels, 0.0);
  std::ranges::sort(levels);
  const double typical = typicalOf(levels);
  const double peak = levels[levels.size() * 995 / 1000];
  if (peak >= kDimmestPeak && typical <= kBrightestTypical) return {};
  return {kWanted / typical};
}

vec3 Exposure::rolledOff(const vec3& light) const {
  const double excess = largestOf(light) - 1;
  if (gain == 1 || excess <= 0) return light;
  return light * static_cast<float>((1 + excess / (1 + excess / kHeadroom)) / (1 + excess));
}

}  // namespace spanline
