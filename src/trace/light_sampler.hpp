#pragma once

#include "spanline/loading.hpp"
#include "trace/exposure.hpp"
#include "trace/triangle_tree.hpp"

namespace spanline {

/// A point on the lit side of a polygon.
struct SurfacePoint {
  dvec3 position;
  dvec3 flatNormal;
  dvec3 normal;    ///< Of the smooth surface that the polygon is a facet of.
  dvec3 bulge{0};  ///< From `position` out to that surface.
};

/// Estimates the light that falls on a point of a scene. 1 shows a material's own colour.
class LightSampler {
 public:
  /// Steady light, then up to three styles.
  using Layers = std::array<vec3, 4>;

  /// Sets the exposure by the lamps' light at `probes`, which are spread evenly over the surfaces.
  LightSampler(const Scene& scene, std::span<const SurfacePoint> probes, int threads,
               const Listener& listener);

  const std::vector<std::uint8_t>& styles() const { return styles_; }

  /// Nothing if the point is inside a wall, as it sees mostly the backs of polygons.
  std::optional<Layers> lightAt(const SurfacePoint& point, int rays) const;

 private:
  struct Emitter {
    TexturePlane triangle;
    vec3 radiance;
    double powerSoFar;
  };

  const Material& materialOf(const Hit& hit) const {
    return scene_.materials[scene_.polygons[hit.triangle.polygon].material];
  }
  /// Returns their power in all.
  double findEmitters();
  /// The light straight from the lamps at each probe.
  std::vector<double> meter(std::span<const SurfacePoint> probes, int threads,
                            const Listener& listener) const;
  /// Sky and what spins cast no shadow. Of two faces back to back, a ray meets only one.
  bool isInTheWay(const Ray& ray, const Hit& hit) const;
  std::optional<Hit> firstSolid(const Ray& ray) const;
  /// The share of light that passes along a ray. Stained glass colours it.
  vec3 transmitted(const Ray& ray, double reach) const;
  /// Light below `faintest` is not worth a shadow ray, and counts as none.
  vec3 fromLamp(const Lamp& lamp, const SurfacePoint& at, const dvec2& jitter,
                double faintest = 0.002) const;
  vec3 fromEmitters(const dvec3& point, const dvec3& normal, const dvec2& jitter) const;

  const Scene& scene_;
  TriangleTree tree_;
  std::vector<Lamp> lamps_;
  std::vector<Emitter> emitters_;
  std::vector<std::uint8_t> styles_{0};
  Exposure exposure_;
  vec3 sky_{0};
  double gap_;  ///< Rays start this far from their surface, or would hit it.
};

}  // namespace spanline
