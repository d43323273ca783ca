#pragma once

#include "scene/scene.hpp"
#include "spanline/settings.hpp"

namespace spanline {

/// What was done at one pixel, for the views and measures that show it.
struct Probe {
  std::uint32_t polygon = kNone;
  float depth = 0;
  vec2 error{0};  ///< The coordinates used less the exact ones, in full-size texels.
  std::uint8_t level = 0;
  bool textured = false;
  bool divided = false;
  bool oddPiece = false;  ///< Tells neighbouring linear pieces, or constant-z lines, apart.
};

class ConstantZLines;
class SurfaceCache;
struct ShadingKernels;

/// All that the threads drawing one picture share.
struct Frame {
  const Scene& scene;
  const Settings& settings;  ///< Its light is not `Auto`.
  Projection projection;
  double time;
  Framebuffer target;
  std::span<Probe> probes;  ///< One for each pixel, or none.
  const ShadingKernels& kernels;
  SurfaceCache& surfaces;
  ConstantZLines& lines;

  /// The near plane is there only to keep w from zero, so it can be very near.
  double near = 1e-9 * scene.radius();
};

inline Framebuffer framebufferOf(Image& image) {
  return {image.pixels.data(), image.width, image.height};
}

}  // namespace spanline
