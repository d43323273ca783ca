#pragma once

#include "scene/scene.hpp"

namespace spanline {

/// A model that fills a wider view than this, in degrees, is so near that it looks distorted.
constexpr double kFramingFov = 45;

/// From a scene toward the eye that frames it: to the front, a little above and to the right.
dvec3 framingDirection(const dvec3& up);

/// A camera in that direction, in whose picture the whole scene is large and centred. `aspect` is
/// the picture's width over its height.
Camera framingCamera(const Scene& scene, const dvec3& up, double fov, double aspect);

}  // namespace spanline
