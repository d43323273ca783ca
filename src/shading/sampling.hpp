#pragma once

// The texture filters and the arithmetic on pixels, one pixel at a time. They round as the vector
// loops do, to eight bits after each step, so that both draw the same bytes.

#include <functional>

#include "scene/material.hpp"
#include "spanline/settings.hpp"

namespace spanline {

/// Goes `weight`/256 of the way from a to b.
Pixel mixColours(Pixel a, Pixel b, int weight);

/// Lays `front` over `back` by its alpha. `back` has its alpha multiplied in, before and after.
Pixel blendOver(Pixel front, Pixel back);

/// Adds `front` × its alpha to `back`. The sum is made opaque enough to hold that light.
Pixel addOver(Pixel front, Pixel back);

/// Brings a column or row that may lie outside a texture back into it.
int wrapTexel(std::int64_t index, int size, Wrap wrap);

/// The texel in some column and row, which may be far outside the texture.
using TexelSource = std::function<Pixel(std::int64_t column, std::int64_t row)>;

/// The colour at `point`, which is in texels: the first texel's centre is (0.5, 0.5). The dither
/// filter also needs to know which `pixel` of the picture is asking.
Pixel filterTexels(const TexelSource& texelAt, Filter filter, const dvec2& point,
                   const glm::ivec2& pixel);

}  // namespace spanline
