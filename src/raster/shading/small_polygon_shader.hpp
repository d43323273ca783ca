#pragma once

#include "raster/loops/small_polygon_batch.hpp"
#include "raster/shading/probing.hpp"

namespace spanline {

/// Collects the opaque polygons of a band that show only a few pixels, and draws them together as a
/// `SmallPolygonBatch`.
class SmallPolygonShader {
 public:
  void beginFrame(const ShadingFrame& frame, Prober& prober);
  void beginBand(const Rows& rows);

  /// Adds a polygon to the batch. Returns false if it is too large, or needs a step of shading that
  /// the batch lacks, and the `Shader` must draw it.
  bool take(std::uint32_t polygon, std::span<const Span> spans) {
    return polygon >= firstPolygon_ && spans.size() <= SmallPolygonBatch::kMostPixelsEach &&
           add(polygon, spans);
  }
  /// Draws all that has been taken.
  void flush();

  const FrameCounts& counts() const { return counts_; }

 private:
  bool add(std::uint32_t polygon, std::span<const Span> spans);
  /// Draws the batch so far, and starts another with this polygon's shading state.
  void changeState(std::uint32_t polygon);
  /// Copies each polygon's three spanning vertices from the scene into the batch.
  void gatherCorners();

  const ShadingFrame* frame_ = nullptr;
  Prober* prober_ = nullptr;
  FrameCounts counts_;
  std::uint32_t firstPolygon_ = kNone;  ///< In this frame, those before it cannot be batched.
  std::uint32_t material_ = kNone;
  const MovingInstance* instance_ = nullptr;  ///< Under baked light, each has a state of its own.
  const LightGrid* grid_ = nullptr;
  bool stateSuits_ = false;  ///< Whether a batch can draw the current shading state.
  SmallPolygonBatch batch_;
  SmallPolygonBatch::PerPolygon<std::array<std::uint32_t, 3>> vertices_{};
};

}  // namespace spanline
