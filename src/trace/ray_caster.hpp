#pragma once

#include "geometry/tetrahedron.hpp"
#include "raster/shading/shader.hpp"
#include "trace/triangle_tree.hpp"

namespace spanline {

/// Draws a frame with one ray a pixel, by the barycentric test or by Smith's tetrahedron. It shares
/// the rasterizer's materials and light, but none of its clipping, scan conversion or mapping.
class RayCaster {
 public:
  FrameCounts draw(const ShadingFrame& frame, const TriangleTree& tree);

 private:
  /// A surface that one pixel's ray meets, at the distance t.
  struct Fragment {
    double t;
    std::uint32_t polygon;
    dvec3 point;
    bool opaque;
    bool onEdge;  ///< Whether the ray met an edge of the triangle, and so may meet its neighbour
                  ///< too.
  };
  /// One thread's state, aligned so that no two threads share a cache line.
  struct alignas(128) Worker {
    Shader shader;
    std::vector<std::vector<Fragment>> fragments;  ///< For each pixel of a row, the farthest first.
    std::vector<dvec3> points;
  };

  void cast(const ShadingFrame& frame, const TriangleTree& tree, const dvec2& pixel,
            std::vector<Fragment>& fragments) const;
  void drawRow(const ShadingFrame& frame, const TriangleTree& tree, int y, Worker& worker) const;

  /// One for each triangle, with this frame's eye at its tip.
  std::vector<Tetrahedron> tetrahedra_;
  std::vector<Worker> workers_;
};

}  // namespace spanline
