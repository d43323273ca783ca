#pragma once

// A sky box is a cube map: six pictures around the viewer, looked up by the direction of view. They
// are kept as one texture, in a column. Each has a border of one texel that repeats its edge, so
// that no filter reaches into the next.

#include <span>

#include "scene/texture.hpp"

namespace spanline {

/// The sides are in the order +x, −x, +y, −y, +z, −z. With z up, the first four are upright as seen
/// from inside. The last two have −y to their right, and meet the first side.
constexpr int kSkyBoxSides = 6;

/// Pictures of different sizes are all brought to that of the largest.
TexturePtr makeSkyBox(std::span<const Image, kSkyBoxSides> sides);

/// The point of a sky box's texture, in texels, that is seen in a direction.
dvec2 onSkyBox(const dvec3& direction, const TexelGrid& box);

}  // namespace spanline
