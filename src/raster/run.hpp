#pragma once

#include <vector>

#include "geometry/gradients.hpp"

namespace spanline {

/// Pixels x0 ≤ x < x1 of row y that show one polygon.
struct Run {
  int y;
  int x0;
  int x1;

  int length() const { return x1 - x0; }
  dvec3 centreOf(int x) const { return {x + 0.5, y + 0.5, 1}; }
};

/// All the runs of a row: the column at which each starts, then the row's end; and whose each is.
struct RowOfRuns {
  std::vector<int> columns;
  std::vector<int> entries;
  int count = 0;
};

/// In a list of colours by entry, stands for an entry that is not one colour all over.
constexpr std::uint32_t kNotSolid = 0;

/// Part of a run, for a mapping that counts from the first pixel of the whole.
struct RunPart : Run {
  Run whole;
};

/// Part of a run over which a polygon's coordinates are taken to be linear.
struct Piece : Run {
  int anchor;  ///< The pixel that has the coordinates `start`.
  vec2 start;
  vec2 step;  ///< From one pixel to the next.
};

/// A value that is linear in a polygon's coordinates (p, q): the dot product with (p, q, 1).
using Linear = vec3;

}  // namespace spanline
