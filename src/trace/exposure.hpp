#pragma once

#include <vector>

#include "geometry/vectors.hpp"

namespace spanline {

/// What a camera's automatic exposure does, for lamps. A file gives them in candela and lux, where
/// a bulb has a hundred and daylight a hundred thousand, but a lightmap can only show light near 1.
struct Exposure {
  double gain = 1;

  /// `levels` has the lamps' light at places spread evenly over the scene's surfaces, some of them
  /// lit. Lamps that light it well as they are keep a gain of 1.
  static Exposure forLevels(std::vector<double> levels);

  /// The light as it is shown, from light that has had the gain. Where the gain is ours and not the
  /// author's, highlights are rolled off, so that the pool under a lamp keeps its colour.
  vec3 rolledOff(const vec3& light) const;
};

}  // namespace spanline
