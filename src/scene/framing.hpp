#pragma once

#include "scene/scene.hpp"

namespace spanline {

/// A camera in whose picture the whole scene is large and centred, seen from the front, a little
/// above and to the right. `aspect` is the picture's width over its height.
Camera framingCamera(const Scene& scene, const dvec3& up, double fov, double aspect);

}  // namespace spanline
