#pragma once

#include <vector>

#include "geometry/vectors.hpp"

namespace spanline {

/// What a camera's automatic exposure does, for lamps. A file gives them in candela and lux, where
/// a bulb has a hundred and daylight a hundred thousand, but a lightmap can only show light near 1.
struct Exposure {
  double gain = 1;
  /// Highlights are compressed, so that the pool under a lamp keeps its colour.
  bool rollsOff = false;

  /// `levels` has the lamps' light at places spread evenly over the scene's surfaces, some of them
  /// lit. If the scene is well lit already, the result changes nothing.
  static Exposure forLevels(std::vector<double> levels);

  /// The light as it is shown, from light that has had the gain.
  vec3 rolledOff(const vec3& light) const;
};

}  // namespace spanline
