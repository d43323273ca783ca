#pragma once

#include "geometry/vectors.hpp"

namespace spanline {

/// A rectangle of pixels.
struct Area {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  int right() const { return x + width; }
  int bottom() const { return y + height; }
  bool holds(const dvec2& point) const {
    return point.x >= x && point.x < right() && point.y >= y && point.y < bottom();
  }
  bool overlaps(const Area& other) const {
    return x < other.right() && other.x < right() && y < other.bottom() && other.y < bottom();
  }

  bool operator==(const Area&) const = default;
};

}  // namespace spanline
