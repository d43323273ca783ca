#pragma once

// Adaptive, quadratic and affine mapping, which all cut a span into subspans of uneven length. The
// plain versions are the files of those names in src/textbook.

#include <span>
#include <vector>

#include "geometry/camera.hpp"
#include "raster/span_types.hpp"

namespace spanline {

/// Appends the longest subspans whose error stays within `tolerance` texels, and returns the number
/// of divides. The gradients must have c > 0, and `toTexels` scales their coordinates to texels.
int addAdaptiveSubspans(const Gradients& gradients, const Span& span, const glm::dmat2& toTexels,
                        double tolerance, std::vector<Subspan>& subspans);

/// Appends the two halves of the parabola through a span's first, middle and last pixel, and
/// returns the number of divides.
int addQuadraticSubspans(const Gradients& gradients, const Span& span,
                         std::vector<Subspan>& subspans);

/// Affine mapping: a fan of triangles, over each of which the coordinates are linear on the screen.
class AffineFan {
 public:
  /// `outline` is the polygon in clip space, and is clipped in place.
  void build(std::vector<dvec3>& outline, const TexturePlane& plane, const Projection& projection,
             double near, bool snap);
  /// Appends a subspan for each triangle of the fan that the span crosses.
  void addSubspans(const Span& span, std::vector<Subspan>& subspans);

 private:
  /// One triangle on the screen, with its map from a screen point (x, y, 1) to the coordinates.
  struct FanTriangle {
    std::array<dvec2, 3> corners;
    glm::dmat3x2 toCoordinates;
  };
  /// The stretch of a row that lies in one triangle.
  struct Crossing {
    double left;
    double right;
    const FanTriangle* triangle;
  };

  std::vector<FanTriangle> triangles_;
  std::vector<Crossing> crossings_;
  std::vector<dvec3> scratch_;
};

}  // namespace spanline
