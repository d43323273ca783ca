#pragma once

// Prepares the sky of shading/effects.hpp for the vector loops.

#include "raster/shading/shading_frame.hpp"
#include "shading/effects.hpp"

namespace spanline {

/// A sampler that takes a point on the dome to a layer's texels. The material must have that layer.
SamplerState skySampler(const Frame& frame, const Material& material, SkyLayer layer);

/// Lays a sky's front layer over its back, and any fog over both, so that a pixel costs one fetch.
/// Each thread has one, and mixes afresh in each frame.
class SkyMixer {
 public:
  void beginFrame() {
    for (Mix& made : mixes_) made.material = nullptr;
  }

  /// Returns null unless the filter is nearest, and there are two small, square layers of the same
  /// size, which is a power of two.
  const MixedSky* mix(const ShadingFrame& frame, const Material& material);

 private:
  /// One sky's mixed texels. `material` is null while it is unused.
  struct Mix {
    const Material* material = nullptr;
    MixedSky sky;
    std::vector<Pixel> texels;
  };

  /// Several mixes are kept, as a view may show several skies.
  std::array<Mix, 4> mixes_;
  std::vector<Pixel> frontRow_, fogRow_;
};

}  // namespace spanline
