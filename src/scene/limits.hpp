#pragma once

// What is refused as too large. docs/formats.md lists these.

#include <cstddef>

#include "spanline/loading.hpp"

namespace spanline::limits {

constexpr int kPictureSide = 16384;
constexpr int kTextureSide = 16384;
constexpr std::size_t kPolygons = 50'000'000;
constexpr std::size_t kFaceCorners = 16384;
constexpr int kNodeDepth = 1024;
/// Products of three coordinates must fit a float.
constexpr double kCoordinate = 1e12;
constexpr double kEye = 1e15;

/// A loader calls this with the count that a file claims, before it allocates.
inline void checkPolygons(double count) {
  if (count > kPolygons)
    throw Error("past the limit of " + std::to_string(kPolygons) + " polygons");
}

}  // namespace spanline::limits
