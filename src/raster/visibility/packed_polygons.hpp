#pragma once

#include "scene/scene.hpp"

namespace spanline {

/// What sifting needs to know of each polygon, in one word, so that a vector holds many: these
/// flags, above four corners of seven bits. A corner is a vertex's number within the cluster, and
/// a triangle has its last one twice.
enum PackedPolygon : int {
  PackedTwoSided = 1 << 28,
  PackedOpaque = 1 << 29,
  PackedCorners = 1 << 30,  ///< Without this the corners did not fit, and are all zero.
};

/// With `Vertices::kSlack` zeros at the end.
std::vector<int> packPolygons(const Scene& scene);

}  // namespace spanline
