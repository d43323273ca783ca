#pragma once

#include "scene/scene.hpp"

namespace spanline {

/// Whom a scene is posed for.
struct Viewer {
  const Projection& projection;  ///< Billboards turn to it.
  /// Whether the renderer leaves out what is beyond the picture or the potentially visible set. An
  /// instance that can only be there is then left in whatever pose it has.
  bool culls = false;
};

/// Moves the scene's vertices, and the boxes around them, to where a clip has them at `time`. So
/// nothing that draws or picks needs to know of animation. A still scene is left as it is.
void poseScene(Scene& scene, std::size_t clip, double time, int threads = 1,
               const std::optional<Viewer>& viewer = {});

}  // namespace spanline
