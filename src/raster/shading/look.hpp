#pragma once

#include "raster/loops/shading_kernels.hpp"
#include "raster/mapping/chart.hpp"
#include "raster/shading/lit_surface.hpp"

namespace spanline {

inline bool hasVertexColours(const Scene& scene, const Polygon& polygon) {
  const std::vector<vec4>& colours = scene.vertices.colours;
  return !colours.empty() &&
         std::ranges::any_of(scene.basisVertices(polygon),
                             [&](std::uint32_t vertex) { return colours[vertex] != vec4(1); });
}

// When both hold, a pixel is texture × colour × shade, and the short cuts apply.
inline bool asksOnlyForColour(const Frame& frame) {
  const Settings& settings = frame.settings;
  return settings.light != Light::Baked && settings.view == View::Shaded && settings.fog == 0 &&
         frame.probes.empty();
}
inline bool hasOnlyColour(const Material& material) {
  return material.coverage == Coverage::Opaque && material.effect == Effect::None &&
         material.emission == vec3(0);
}

/// What a polygon's material and the frame's settings together ask for.
struct Look {
  Look(const Frame& frame, std::uint32_t number);

  /// From the chart to full-size texels of `mipLeader`. With no texture, a nominal 64 a side.
  glm::dmat3x2 toTexels(const Frame& frame, const Chart& chart) const;

  glm::dmat3x2 emissionRepeats(const Frame& frame, const Chart& chart) const;

  /// One colour all over.
  bool isPlain() const {
    return texture == nullptr && lightmap == nullptr && !needsSteps && !varies;
  }
  /// What multiplies the vertex colours, in their own terms.
  vec4 colour() const;
  bool colourIsLinear() const { return varies && material.linearVertexColours && !lightOnly; }

  std::uint32_t polygon;
  const Material& material;
  bool lightOnly;            ///< Everything is white, to show the light.
  const Texture* texture;    ///< May be null, as may the next two.
  const Texture* mipLeader;  ///< The texture that mip levels are chosen for.
  const Lightmap* lightmap;
  bool isSky;
  bool shaded;  ///< Lit by the way that it faces.
  bool varies;  ///< Has vertex colours that are not white.
  bool tinted;  ///< Shaded, varying, or coloured.
  bool emits;
  bool needsSteps;  ///< Whatever its texture, tint aside, the span loop cannot draw it alone.
};

/// The texels of a polygon at one mip level.
struct Level {
  int index = 0;
  Sampler texels;      ///< Its grid is empty if there is no texture.
  bool isLit = false;  ///< The lightmap is multiplied in already.
  bool suitsSpanLoop = false;

  /// Fixed point can overflow, which only a repeating texture forgives.
  bool suitsStepping() const { return suitsSpanLoop && (isLit || texels.wrapS == Wrap::Repeat); }
};

Level levelOf(const Frame& frame, const Look& look, const Chart& chart, int index,
              SurfaceScratch& scratch);

/// A sampler for one level of a texture, moved by whole repeats to keep its numbers small.
Sampler samplerOf(const TexelGrid& grid, const TextureMap& map, glm::dmat3x2 toRepeats,
                  Filter filter);

/// The polygon's colour, vertex colours and shading.
Tint tintOf(const Frame& frame, const Look& look, const Chart& chart);

}  // namespace spanline
