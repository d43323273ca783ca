#pragma once

// A lit surface is the part of a texture that one polygon shows, with its lightmap multiplied in.

#include "raster/frame.hpp"

namespace spanline {

/// Texels of an endlessly repeated texture.
struct TexelRect {
  glm::i64vec2 first;
  int width;
  int height;
};

/// Where a polygon and its lightmap lie on its texture, in repeats.
struct SurfaceLayout {
  dvec2 low;
  dvec2 high;
  dvec2 samplesPerRepeat;
  dvec2 sampleAtZero;
  int levelCount;

  /// The texels that the polygon needs from a level, or nothing if they are too many to keep.
  std::optional<TexelRect> rectIn(const TexelGrid& level) const;
};

/// Nothing unless the lightmap's columns and rows run along the texture's, and are the coarser.
std::optional<SurfaceLayout> surfaceLayoutOf(const Scene& scene, std::uint32_t polygon);

/// One thread's working space.
struct SurfaceScratch {
  std::vector<Pixel> surface;
  std::vector<Pixel> light;
  std::array<std::vector<Pixel>, 2> lightRows;
  std::vector<int> columns;
};

/// Sums a lightmap's layers into one, in which 128 leaves a texel unchanged.
void sumStyles(const Lighting& lighting, const Lightmap& lightmap, const StyleValues& styles,
               Pixel* out);

/// Writes up to `Texture::kSlack` texels past the surface's end.
void buildLitSurface(const Frame& frame, const Material& material, int level, const TexelRect& rect,
                     const SurfaceLayout& layout, const TexelGrid& light, SurfaceScratch& scratch,
                     Pixel* out);

}  // namespace spanline
