#pragma once

#include "trace/triangle_tree.hpp"

namespace spanline {

struct Pick {
  std::uint32_t polygon;  ///< An index into `Scene::polygons`.
  dvec3 position;
  dvec2 uv;  ///< As the file gives it, before the material's transform.
  double distance;
};

/// Finds what is seen along a ray, from the distance `nearest` on. The ray passes through texels
/// that show nothing, such as those that fail the alpha test, and through the backs of one-sided
/// polygons.
std::optional<Pick> pickAlong(const Scene& scene, const TriangleTree& tree, const Ray& ray,
                              double nearest, double time);

}  // namespace spanline
