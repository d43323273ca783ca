#pragma once

// Questions about a face's ring of corners.

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "geometry/vectors.hpp"

namespace spanline {

using CornerTriple = std::array<std::uint32_t, 3>;

/// The normal, twice the area long. For a bent face, its best fit.
dvec3 areaNormal(std::span<const dvec3> corners);

/// Three corners far apart, in the ring's order and starting with corner 0: a sound basis even
/// when other corners lie in a line.
CornerTriple widestTriple(std::span<const dvec3> corners);

/// Corners in a line and repeated corners count as convex.
bool isFlatAndConvex(std::span<const dvec3> corners);

/// Triangles that cover the face, by ear clipping. They keep its winding.
std::vector<CornerTriple> triangulate(std::span<const dvec3> corners);

}  // namespace spanline
