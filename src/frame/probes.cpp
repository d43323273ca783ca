#include "frame/probes.hpp"

namespace spanline {

void Probes::reset(const glm::ivec2& size, const Rows& rows, std::optional<Reading> everywhere) {
  if (size != size_) planes_ = {};
  size_ = size;
  complete_ = {std::max(rows.top, 0), std::min(rows.bottom, size.y)};
  widest_ = everywhere ? Rows{0, size.y} : complete_;
  for (const Reading reading : kReadings) {
    Plane& plane = planes_[static_cast<std::size_t>(reading)];
    plane.rows = reading == everywhere ? widest_ : complete_;
    if (!plane.words && plane.rows.top < plane.rows.bottom) {
      plane.words = std::make_unique_for_overwrite<std::uint32_t[]>(
          static_cast<std::size_t>(size.x) * size.y);
    }
  }
}

void Probes::clear() {
  for (const Reading reading : kReadings) {
    for (int y = rowsOf(reading).top; y < rowsOf(reading).bottom; ++y)
      std::fill_n(plane(reading).row(y), size_.x, kNone);
  }
}

void Probes::set(int x, int y, const Probe& probe) {
  for (const Reading reading : kReadings) {
    if (rowsOf(reading).holds(y)) plane(reading).row(y)[x] = wordOf(probe, reading);
  }
}

Probe Probes::at(int x, int y) const {
  const auto word = [&](Reading reading) { return plane(reading).row(y)[x]; };
  const auto number = [&](Reading reading) { return std::bit_cast<float>(word(reading)); };
  if (x < 0 || x >= size_.x || !complete_.holds(y) || word(Reading::Polygon) == kNone) return {};
  const bool textured = word(Reading::Level) != kUntextured;
  return {.polygon = word(Reading::Polygon),
          .inverseDepth = number(Reading::InverseDepth),
          .error = {number(Reading::ErrorS), number(Reading::ErrorT)},
          .level = static_cast<std::uint8_t>(textured ? word(Reading::Level) : 0),
          .textured = textured,
          .divided = (word(Reading::Marks) & kMarkDivided) != 0,
          .oddSubspan = (word(Reading::Marks) & kMarkOddSubspan) != 0};
}

}  // namespace spanline
