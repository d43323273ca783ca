#pragma once

#include "raster/frame.hpp"

namespace spanline {

/// `Light::Shaded`: how bright three corners of a polygon are, by the way that they face.
dvec3 cornerShades(const Frame& frame, const std::array<std::uint32_t, 3>& corners);

}  // namespace spanline
