#pragma once

#include "scene/scene.hpp"

namespace spanline {

/// Moves the scene's vertices, and the boxes around them, to where a clip has them at `time`. So
/// nothing that draws or picks needs to know of animation. A still scene is left as it is.
void poseScene(Scene& scene, std::size_t clip, double time, int threads = 1);

}  // namespace spanline
