#include "raster/mapping/chart.hpp"

namespace spanline {
namespace {

glm::dmat3x2 compose(const glm::dmat3x2& second, const glm::dmat3x2& first) {
  const glm::dmat2 linear(second);
  return {linear * first[0], linear * first[1], linear * first[2] + second[2]};
}

}  // namespace

[[gnu::flatten]] Chart::Chart(const Frame& frame, std::uint32_t polygon,
                              std::span<const Run> runs) {
  const Scene& scene = frame.scene;
  const Polygon& shape = scene.polygons[polygon];
  const bool given = !scene.planes.empty() && scene.planes[polygon];
  vertices = scene.basisVertices(shape);
  plane = given ? *scene.planes[polygon] : scene.edgePlane(shape);

  gradients = frame.projection.gradients(plane);
  // A plane through the eye has no volume, though snapping may give it a pixel.
  const double scale = gradients.volume != 0 ? 1 / gradients.volume : 1;
  gradients = {gradients.H * scale, gradients.I * scale, gradients.J * scale, 1};

  const dvec3& J = gradients.J;
  const bool nearEndIsLast = J.x > 0;
  leastC = kInfinity;
  greatestC = -kInfinity;
  const Run* nearest = runs.data();
  for (const Run& run : runs) {
    const double first = dot(J, run.centreOf(run.x0));
    const double last = first + J.x * (run.length() - 1);
    nearest = std::max(first, last) > greatestC ? &run : nearest;
    leastC = std::min(leastC, std::min(first, last));
    greatestC = std::max(greatestC, std::max(first, last));
  }
  const dvec3 D = nearest->centreOf(nearEndIsLast ? nearest->x1 - 1 : nearest->x0);
  const dvec2 zero =
      greatestC > 0 ? dvec2(dot(gradients.H, D), dot(gradients.I, D)) / greatestC : dvec2(0);
  plane.P = plane.pointAt(zero);
  gradients.H -= zero.x * J;
  gradients.I -= zero.y * J;

  const TextureMap& base = scene.materials[shape.material].base;
  if (given) {
    baseRepeats = compose(base.transform, {dvec2(1, 0), dvec2(0, 1), zero});
    const dvec2 first = scene.uv(vertices[0]);
    const glm::dmat2 weights =
        inverse(glm::dmat2(scene.uv(vertices[1]) - first, scene.uv(vertices[2]) - first));
    const dvec2 atZero = weights * (zero - first);
    beta = {weights[0].x, weights[1].x, atZero.x};
    gamma = {weights[0].y, weights[1].y, atZero.y};
  } else {
    beta.z = zero.x;
    gamma.z = zero.y;
    baseRepeats = toRepeats(base, scene.vertices.uvs);
  }
}

glm::dmat3x2 Chart::toRepeats(const TextureMap& map, const std::vector<dvec2>& uvs) const {
  if (uvs.empty()) return compose(map.transform, glm::dmat3x2(0));
  const dvec2& first = uvs[vertices[0]];
  return compose(
      compose(map.transform, {uvs[vertices[1]] - first, uvs[vertices[2]] - first, first}),
      transpose(glm::dmat2x3(beta, gamma)));
}

}  // namespace spanline
