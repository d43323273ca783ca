#pragma once

#include "app/settings/options.hpp"
#include "engine/render_context.hpp"

namespace spanline {

/// All that one picture is drawn from.
struct Shot {
  Options options;
  Camera camera;

  /// The frames of a film are all one size, whatever is set on the way.
  void takeSizeOf(const Shot& first) {
    options.size = first.options.size;
    options.scale = first.options.scale;
    options.fourByThree = first.options.fourByThree;
  }
};

inline Image drawShot(RenderContext& context, const Shot& shot) {
  const glm::ivec2 size = pictureSize(shot.options);
  Image picture(size.x, size.y);
  context.draw(shot.camera, settingsFor(shot.options, size), shot.options.time,
               framebufferOf(picture));
  return picture;
}

}  // namespace spanline
