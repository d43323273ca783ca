#pragma once

#include <bit>
#include <numbers>
#include <span>
#include <vector>

#include "raster/run.hpp"

namespace spanline {

/// Chooses mip levels on a polygon. A pixel's step along a line of constant depth covers
/// along/c texels, and its step across those lines about across/c². The level follows the larger.
/// It depends on c alone, so each level is a stripe, and a run crosses into the next at an x that
/// can be solved for.
class MipRule {
 public:
  /// `g` gives full-size texels and has c > 0. "Across" is measured through `screenCentre`.
  MipRule(const Gradients& g, const dvec2& screenCentre, int levelCount)
      : J_(g.J), lastLevel_(levelCount - 1) {
    const double slope = length(dvec2(g.J));
    const dvec2 across = slope > 0 ? dvec2(g.J) / slope : dvec2(0, 1);
    const dvec2 along(across.y, -across.x);
    const dvec3 D(screenCentre, 1);
    along_ = length(dvec2(dot(dvec2(g.H), along), dot(dvec2(g.I), along)));
    across_ = length(dot(g.J, D) * dvec2(dot(dvec2(g.H), across), dot(dvec2(g.I), across)) -
                     slope * dvec2(dot(g.H, D), dot(g.I, D)));
  }

  /// The level whose texels are nearest to a pixel in size.
  int levelAt(double c) const {
    if (!(c > 0)) return lastLevel_;
    const double texels = std::max(along_ * c, across_) / (c * c) * std::numbers::sqrt2;
    const int exponent = static_cast<int>(std::bit_cast<std::uint64_t>(texels) >> 52U) - 1023;
    return std::clamp(exponent, 0, lastLevel_);
  }

  /// Keeps the parts of `runs` at one level. The levels `first` and `last` take all that is finer
  /// or coarser too, so that each pixel falls in exactly one.
  template <class AnyRun>
  void select(std::span<const AnyRun> runs, int level, int first, int last,
              std::vector<AnyRun>& selected) const {
    // Where c does not change along a row, a huge slope sends the crossing off to one side.
    const double perC = std::clamp(1 / J_.x, -1e200, 1e200);
    double from = level == last ? -1e100 : startOf(level + 1);
    double to = level == first ? 1e100 : startOf(level);
    if (perC < 0) std::swap(from, to);
    selected.clear();
    for (AnyRun run : runs) {
      const double atRowStart = dot(J_, run.centreOf(0));
      const auto crossing = [&, x0 = run.x0, x1 = run.x1](double c) {
        return static_cast<int>(
            std::min<double>(std::max<double>(x0, (c - atRowStart) * perC + 1), x1));
      };
      run.x0 = crossing(from);
      run.x1 = crossing(to);
      if (run.x0 < run.x1) selected.push_back(run);
    }
  }

 private:
  /// The c below which `level`, or a coarser one, is used.
  double startOf(int level) const {
    const double texels = static_cast<double>(1 << level) / std::numbers::sqrt2;
    return std::max(along_ / texels, std::sqrt(across_ / texels));
  }

  dvec3 J_;
  int lastLevel_;
  double along_;
  double across_;
};

}  // namespace spanline
