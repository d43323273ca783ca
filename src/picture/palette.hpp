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

  /// The nearest colour for each cell of the colour cube. The top six bits of red, green and blue,
  /// which is what VGA had, make a cell's number.
  const Pixel* nearestByCell() const { return nearest_.data(); }

 private:
  std::vector<Pixel> nearest_;
};

}  // namespace spanline
