#pragma once

#include "scene/scene.hpp"

namespace spanline {

/// Finds at most `most` colours that stand for some samples, which it reorders. It is a variant of
/// median cut that splits each cell of the colour cube at its mean.
std::vector<Pixel> fitColours(std::span<vec3> samples, std::size_t most);

/// Fits 256 colours to a scene's materials under light from dim to bright.
Palette fitPalette(const Scene& scene);

/// Finds the nearest of a palette's colours, by a look-up table.
class PaletteMap {
 public:
  PaletteMap(const Palette& palette, int threads);

  Pixel nearest(Pixel colour) const {
    // The top six bits of red, green and blue make the index. The colour keeps its own alpha.
    const unsigned cell =
        (colour >> 6U & 0x3F000U) | (colour >> 4U & 0xFC0U) | (colour >> 2U & 0x3FU);
    return palette_[indices_[cell]] & (colour | ~kOpaque);
  }

 private:
  Palette palette_;
  std::vector<std::uint8_t> indices_;  ///< Indexed by six bits a channel, which is what VGA had.
};

}  // namespace spanline
