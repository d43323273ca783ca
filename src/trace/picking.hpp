#pragma once

#include "trace/triangle_tree.hpp"

namespace spanline {

struct Pick {
  std::uint32_t polygon;  ///< In `Scene::polygons`.
  dvec3 position;
  dvec2 uv;  ///< The file's own.
  double distance;
};

/// What is seen along a ray. It passes through holes and the backs of one-sided polygons.
std::optional<Pick> pickAlong(const Scene& scene, const TriangleTree& tree, const Ray& ray,
                              double time);

}  // namespace spanline
