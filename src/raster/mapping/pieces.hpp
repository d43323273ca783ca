#pragma once

// The mappings that are linear in pieces of uneven length. Each appends to `pieces`. The gradients
// must have c > 0.

#include <span>
#include <vector>

#include "geometry/camera.hpp"
#include "raster/run.hpp"

namespace spanline {

/// The longest pieces that stay within `tolerance`, in the texels that `toTexels` takes the
/// gradients' coordinates to. Returns the number of divides.
int addAdaptivePieces(const Gradients& gradients, const Run& run, const glm::dmat2& toTexels,
                      double tolerance, std::vector<Piece>& pieces);

/// Affine mapping: a fan of triangles, over each of which the coordinates are linear on the screen.
class AffineFan {
 public:
  /// `outline` is the polygon in clip space, and is clipped in place.
  void build(std::vector<dvec3>& outline, const TexturePlane& plane, const Projection& projection,
             double near, bool snap);
  void addPieces(const Run& run, std::vector<Piece>& pieces);

 private:
  struct Blade {
    std::array<dvec2, 3> corners;
    glm::dmat3x2 toCoordinates;
  };
  struct Crossing {
    double left;
    const Blade* blade;
  };

  std::vector<Blade> blades_;
  std::vector<Crossing> crossings_;
  std::vector<dvec3> scratch_;
};

}  // namespace spanline
