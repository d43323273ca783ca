#include "raster/mapping/pieces.hpp"

#include "geometry/clipping.hpp"

namespace spanline {
namespace {

/// Snapping can put a pixel just past the plane's horizon, where c is not positive.
constexpr double kLeastC = 1e-18;

}  // namespace

// A piece from c0 to c1 that moves Δ texels errs by at most Δ·|√c1 − √c0| / (√c1 + √c0).
// Along a row Δ = K·|c1 − c0| / (|Jx|·c0·c1), for the constant K = |c·Hx − a·Jx| in texels.
// Together: error = K/|Jx| · (1/√c0 − 1/√c1)². So the best pieces are equal steps in 1/√c.
int addAdaptivePieces(const Gradients& g, const Run& run, const glm::dmat2& toTexels,
                      double tolerance, std::vector<Piece>& pieces) {
  const dvec3 D = run.centreOf(run.x0);
  const double K = length(
      toTexels * (dot(g.J, D) * dvec2(g.H.x, g.I.x) - g.J.x * dvec2(dot(g.H, D), dot(g.I, D))));
  // A thousandth of the tolerance is left for rounding.
  const double step = std::copysign(std::sqrt(0.999 * tolerance * std::abs(g.J.x) / K), g.J.x);
  const auto lengthFrom = [&](double c) {
    const double shrink = 1 - step * std::sqrt(c);
    const double pixels = (c / (shrink * shrink) - c) / g.J.x;
    // A row of constant depth gives NaN or 0 here, and needs only one piece.
    const bool fits = !(shrink > 0 && pixels < run.length()) || shrink == 1;
    return fits ? run.length() : std::max(static_cast<int>(pixels), 1);
  };

  const dvec3 rowStart = run.centreOf(0);
  const dvec3 first(dot(g.H, rowStart), dot(g.I, rowStart), dot(g.J, rowStart));
  const dvec3 perPixel(g.H.x, g.I.x, g.J.x);
  double c = 0;
  const auto exactAt = [&](int x) {
    const dvec3 abc = first + perPixel * static_cast<double>(x);
    c = std::max(abc.z, kLeastC);
    return vec2(dvec2(abc) / c);
  };

  const int last = run.x1 - 1;
  int divides = 1;
  int x = run.x0;
  vec2 start = exactAt(x);
  if (x == last) pieces.push_back({run, x, start, vec2(0)});
  for (; x < last; ++divides) {
    const int next = std::min(x + lengthFrom(c), last);
    const vec2 end = exactAt(next);
    pieces.push_back({{run.y, x, next == last ? run.x1 : next},
                      x,
                      start,
                      (end - start) / static_cast<float>(next - x)});
    x = next;
    start = end;
  }
  return divides;
}

void AffineFan::build(std::vector<dvec3>& outline, const TexturePlane& plane,
                      const Projection& projection, double near, bool snap) {
  clipPolygon(outline, near, scratch_);
  const dvec2 half = dvec2(projection.width(), projection.height()) / 2.0;
  std::array<dvec2, 3> corners{};
  std::array<dvec2, 3> values{};
  blades_.clear();
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const dvec2 pixel = half + half * dvec2(outline[i].x, -outline[i].y) / outline[i].z;
    const std::size_t slot = std::min<std::size_t>(i, 2);
    corners[slot] = snap ? floor(pixel + 0.5) : pixel;
    values[slot] =
        plane.coordinatesOf(projection.eye() + projection.rayThrough(pixel) * outline[i].z);
    if (i < 2) continue;
    const glm::dmat2 edges(corners[1] - corners[0], corners[2] - corners[0]);
    // A sliver of no area has no slope to speak of.
    const glm::dmat2 slope =
        std::abs(determinant(edges)) > 1e-6
            ? glm::dmat2(values[1] - values[0], values[2] - values[0]) * inverse(edges)
            : glm::dmat2(0);
    blades_.push_back({corners, {slope[0], slope[1], values[0] - slope * corners[0]}});
    corners[1] = corners[2];
    values[1] = values[2];
  }
  if (blades_.empty()) blades_.push_back({corners, glm::dmat3x2(0)});
}

void AffineFan::addPieces(const Run& run, std::vector<Piece>& pieces) {
  crossings_.clear();
  // Snapping can add a row just past the outline: it takes the nearest row within.
  double top = kInfinity;
  double bottom = -kInfinity;
  for (const Blade& blade : blades_) {
    top = std::min({top, blade.corners[0].y, blade.corners[1].y, blade.corners[2].y});
    bottom = std::max({bottom, blade.corners[0].y, blade.corners[1].y, blade.corners[2].y});
  }
  const double y = std::max(std::min(run.y + 0.5, bottom - 1e-6), top);
  for (const Blade& blade : blades_) {
    double left = kInfinity;
    double right = -kInfinity;
    for (int i = 0; i < 3; ++i) {
      const dvec2& a = blade.corners[i];
      const dvec2& b = blade.corners[(i + 1) % 3];
      if ((a.y <= y) == (b.y <= y)) continue;
      const double x = a.x + (y - a.y) * (b.x - a.x) / (b.y - a.y);
      left = std::min(left, x);
      right = std::max(right, x);
    }
    if (right - left > 1e-6) crossings_.push_back({left, &blade});
  }
  if (crossings_.empty()) crossings_.push_back({0, blades_.data()});
  std::ranges::sort(crossings_, {}, &Crossing::left);

  int x = run.x0;
  for (std::size_t i = 0; i < crossings_.size(); ++i) {
    const double edge =
        i + 1 < crossings_.size() ? std::ceil(crossings_[i + 1].left - 0.5) : run.x1;
    const int end = static_cast<int>(std::min<double>(edge, run.x1));
    if (end <= x) continue;
    const glm::dmat3x2& map = crossings_[i].blade->toCoordinates;
    pieces.push_back({{run.y, x, end}, x, map * run.centreOf(x), map[0]});
    x = end;
  }
}

}  // namespace spanline
