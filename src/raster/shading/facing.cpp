#include "raster/shading/facing.hpp"

namespace spanline {
namespace {

/// Brightest from above, and a little different to each side, so that no two faces of a box match.
/// A share comes from the eye, which rounds off what would else be in flat shade.
double shadeOf(const dvec3& normal, const dvec3& up, const dvec3& forward) {
  const double depthwise = dot(normal, dvec3(0, -up.z, up.y));
  return std::min(0.6 + 0.28 * dot(normal, up) + 0.06 * normal.x +
                      depthwise * (0.05 + 0.08 * depthwise) + 0.14 * std::abs(dot(normal, forward)),
                  1.0);
}

}  // namespace

[[gnu::flatten]] dvec3 cornerShades(const Frame& frame,
                                    const std::array<std::uint32_t, 3>& corners) {
  const Scene& scene = frame.scene;
  const dvec3 first = scene.position(corners[0]);
  const dvec3 normal =
      cross(scene.position(corners[1]) - first, scene.position(corners[2]) - first);
  const dvec3 towardEye = normal * std::copysign(1.0, dot(normal, frame.projection.eye() - first));
  const auto shadeAt = [&](std::uint32_t vertex) {
    const dvec3 given = scene.vertices.normals.empty() ? vec3(0) : scene.vertices.normals[vertex];
    // Whichever way a file's normal points, the side that is seen is the one that is lit.
    const dvec3 unit =
        given == dvec3(0) ? directionOf(towardEye) : (dot(given, towardEye) < 0 ? -given : given);
    return shadeOf(unit, scene.up, frame.projection.axes()[2]);
  };
  return {shadeAt(corners[0]), shadeAt(corners[1]), shadeAt(corners[2])};
}

}  // namespace spanline
