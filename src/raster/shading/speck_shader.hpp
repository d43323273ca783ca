#pragma once

#include "raster/loops/specks.hpp"
#include "raster/shading/look.hpp"

namespace spanline {

/// Collects the opaque polygons of a band that are `Specks`, and draws them in batches.
class SpeckShader {
 public:
  void beginFrame(const Frame& frame);
  void beginBand(int top) { specks_.top = top; }

  /// False if the polygon is too large, or its look too rich, and the `Shader` must draw it.
  bool take(std::uint32_t polygon, std::span<const Run> runs) {
    return enabled_ && runs.size() <= Specks::kMostPixelsEach && add(polygon, runs);
  }
  /// Draws all that has been taken.
  void flush();

  const FrameCounts& counts() const { return counts_; }

 private:
  bool add(std::uint32_t polygon, std::span<const Run> runs);
  void changeLook(std::uint32_t polygon);
  void gatherCorners();

  const Frame* frame_ = nullptr;
  FrameCounts counts_;
  bool enabled_ = false;
  std::uint32_t material_ = kNone;
  bool lookSuits_ = false;
  Specks specks_;
  Specks::PerPolygon<std::array<std::uint32_t, 3>> vertices_{};
};

}  // namespace spanline
