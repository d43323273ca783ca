#pragma once

#include "raster/band.hpp"
#include "raster/shader.hpp"

namespace spanline {

/// The scanline renderer. It keeps only working space from one frame to the next.
class Rasterizer {
 public:
  FrameCounts draw(const Frame& frame);

 private:
  /// On cache lines of its own, as each belongs to one thread.
  struct alignas(128) Worker {
    Band band;
    Shader shader;
  };

  void drawBand(const Frame& frame, const VisibilityKernels& kernels, int top,
                Worker& worker) const;

  Culling culling_;
  std::vector<Worker> workers_;
};

}  // namespace spanline
