#include "scene/framing.hpp"

namespace spanline {
namespace {

/// Calls `visit` with each vertex, measured from the scene's centre along `axes`.
template <class Visit>
void forEachVertex(const Scene& scene, const dmat3& axes, Visit visit) {
  const dvec3 centre = scene.centre();
  for (const Cluster& cluster : scene.clusters) {
    for (std::uint32_t i = 0; i < cluster.vertexCount; ++i)
      visit((scene.position(cluster.firstVertex + i) - centre) * axes);
  }
}

/// Slides the eye, which is given along `axes`, so that the margins on opposite sides are equal.
void evenMargins(const Scene& scene, const dmat3& axes, dvec3& eye) {
  dvec2 low(kInfinity), high(-kInfinity);
  dvec2 lowDepth(1), highDepth(1);
  forEachVertex(scene, axes, [&](const dvec3& vertex) {
    const dvec3 seen = vertex - eye;
    for (int axis = 0; axis < 2; ++axis) {
      const double place = seen[axis] / seen.z;
      if (place < low[axis]) std::tie(low[axis], lowDepth[axis]) = std::pair(place, seen.z);
      if (place > high[axis]) std::tie(high[axis], highDepth[axis]) = std::pair(place, seen.z);
    }
  });
  // A step sideways moves each of the two outermost vertices by the step over its depth.
  eye += dvec3((low + high) / (1.0 / lowDepth + 1.0 / highDepth), 0);
}

/// The nearest place, along `axes`, from which the whole scene is within `slope` of straight ahead.
dvec3 nearestEye(const Scene& scene, const dmat3& axes, const dvec2& slope) {
  // Push each side of the view in until it touches a vertex. The eye is where opposite sides meet.
  dvec2 low(kInfinity), high(-kInfinity);
  double nearest = 0;
  forEachVertex(scene, axes, [&](const dvec3& vertex) {
    low = min(low, dvec2(vertex) + slope * vertex.z);
    high = max(high, dvec2(vertex) - slope * vertex.z);
    nearest = std::min(nearest, vertex.z);
  });
  const dvec2 needed = (high - low) / (2.0 * slope);
  // The eye also stays clear of the nearest vertex.
  dvec3 eye((low + high) / 2.0, -std::max({needed.x, needed.y, 0.15 * scene.radius() - nearest}));
  // So far the scene is centred only along the axis that it fills.
  evenMargins(scene, axes, eye);
  return eye;
}

}  // namespace

dvec3 framingDirection(const dvec3& up) {
  return directionOf(std::abs(up.z) > std::abs(up.y) ? dvec3(0.45, -1, 0.4) : dvec3(0.45, 0.4, 1));
}

Camera framingCamera(const Scene& scene, const dvec3& up, double fov, double aspect) {
  const dvec3 toEye = framingDirection(up);
  // The scene fills this share of the picture's width or height.
  constexpr double kFill = 0.88;
  const dvec2 slope = kFill * std::tan(glm::radians(fov) / 2) * dvec2(aspect, 1);

  // The near parts of a scene look larger, so centring it slides the eye toward them, and mostly
  // down. The view is turned to make up for that, a few times over.
  dvec3 backward = toEye;
  dmat3 axes(1);
  dvec3 eye(0);
  for (int pass = 0; pass < 4; ++pass) {
    axes = Camera{backward, dvec3(0), up, fov}.axes();
    eye = nearestEye(scene, axes, slope);
    backward = directionOf(backward + 0.8 * (toEye - directionOf(axes * eye)));
  }
  evenMargins(scene, axes, eye);
  return {scene.centre() + axes * eye, scene.centre() + axes * dvec3(eye.x, eye.y, 0), up, fov};
}

}  // namespace spanline
