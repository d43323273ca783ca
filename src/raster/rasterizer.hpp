#pragma once

#include "raster/shading/shader.hpp"
#include "raster/shading/small_polygon_shader.hpp"
#include "raster/shading/solids.hpp"
#include "raster/visibility/visibility_kernels.hpp"

namespace spanline {

/// The fast renderer, for one scene. It draws the same pictures as textbook/renderer.cpp, in bands
/// of rows that threads take in turn. No pixel is kept from one frame to the next.
class Rasterizer {
 public:
  FrameCounts draw(const ShadingFrame& frame);

 private:
  /// One thread's working space. It has cache lines of its own, to avoid false sharing.
  struct alignas(128) Worker {
    Band band;
    Shader shader;
    SmallPolygonShader smallPolygons;
    SpanGroups groups;
    std::vector<Pixel> solidColours;    ///< The colour of each polygon id, or `kNotSolid`.
    std::vector<std::uint32_t> solids;  ///< For each drawn cluster, a bit for each with a colour.
  };

  void drawBand(const ShadingFrame& frame, const VisibilityKernels& kernels, const Rows& rows,
                Worker& worker) const;
  static void groupSpans(Worker& worker, bool probed);
  void shadeOpaque(const ShadingFrame& frame, Worker& worker) const;

  PackedPolygons packed_;
  std::uint64_t windingChanges_ = 0;  ///< The scene's count when they were packed.
  Culling culling_;
  Solids solids_;
  std::vector<Worker> workers_;
};

}  // namespace spanline
