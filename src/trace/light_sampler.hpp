#pragma once

#include "trace/triangle_tree.hpp"

namespace spanline {

/// Estimates the light that falls on a point of a scene. 1 shows a material's own colour.
class LightSampler {
 public:
  /// Steady light, then up to three styles.
  using Layers = std::array<vec3, 4>;

  explicit LightSampler(const Scene& scene);

  const std::vector<std::uint8_t>& styles() const { return styles_; }

  /// Nothing if the point is inside a wall, as it sees mostly the backs of polygons.
  std::optional<Layers> lightAt(const dvec3& point, const dvec3& normal, int rays) const;

 private:
  struct Emitter {
    TexturePlane triangle;
    vec3 radiance;
    double powerSoFar;
  };

  const Material& materialOf(const Hit& hit) const {
    return scene_.materials[scene_.polygons[hit.triangle.polygon].material];
  }
  std::optional<Hit> firstSolid(const Ray& ray) const;
  /// The share of light that passes along a ray. Stained glass colours it.
  vec3 transmitted(const Ray& ray, double reach) const;
  vec3 fromLamp(const Lamp& lamp, const dvec3& point, const dvec3& normal,
                const dvec2& jitter) const;
  vec3 fromEmitters(const dvec3& point, const dvec3& normal, const dvec2& jitter) const;

  const Scene& scene_;
  TriangleTree tree_;
  std::vector<Lamp> lamps_;
  std::vector<Emitter> emitters_;
  std::vector<std::uint8_t> styles_{0};
  vec3 sky_{0};
  double gap_;  ///< Rays start this far from their surface, or would hit it.
};

}  // namespace spanline
