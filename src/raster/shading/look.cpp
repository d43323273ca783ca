#include "raster/shading/look.hpp"

#include "raster/shading/facing.hpp"
#include "raster/shading/surface_cache.hpp"

namespace spanline {
namespace {

glm::dmat3x2 scaled(const glm::dmat3x2& map, int width, int height) {
  const dvec2 size(width, height);
  return {map[0] * size, map[1] * size, map[2] * size};
}

const std::vector<dvec2>& emissionUvsOf(const Scene& scene) {
  return scene.vertices.emissionUvs.empty() ? scene.vertices.uvs : scene.vertices.emissionUvs;
}

}  // namespace

[[gnu::flatten]] Look::Look(const Frame& frame, std::uint32_t number)
    : polygon(number), material(frame.scene.materials[frame.scene.polygons[number].material]) {
  const Scene& scene = frame.scene;
  const Settings& settings = frame.settings;
  lightOnly = settings.view == View::Light;
  // A cut-out's texture is needed for its holes even then.
  texture = lightOnly && material.coverage == Coverage::Opaque
                ? nullptr
                : material.base.textureAt(frame.time);
  isSky = material.effect == Effect::Sky && texture != nullptr;
  emits = !lightOnly && material.emission != vec3(0);
  mipLeader = texture == nullptr && emits ? material.emissionMap.textureAt(frame.time) : texture;

  const bool lit = settings.light != Light::Off && !material.unlit;
  const bool mapped = lit && settings.light == Light::Baked && !scene.lighting.lightmaps.empty() &&
                      scene.lighting.lightmaps[number].width > 0;
  lightmap = mapped ? &scene.lighting.lightmaps[number] : nullptr;
  shaded = lit && !mapped;

  varies = hasVertexColours(scene, scene.polygons[number]);
  tinted = shaded || varies || material.colour != vec4(1);
  needsSteps = shaded || emits || lightOnly || material.coverage != Coverage::Opaque ||
               material.effect != Effect::None || settings.fog > 0 || !frame.probes.empty();
}

[[gnu::flatten]] glm::dmat3x2 Look::toTexels(const Frame& frame, const Chart& chart) const {
  if (mipLeader == nullptr) return scaled(chart.toBarycentric(), 64, 64);
  return scaled(texture != nullptr ? chart.baseRepeats : emissionRepeats(frame, chart),
                mipLeader->width(), mipLeader->height());
}

vec4 Look::colour() const {
  if (lightOnly) return {1, 1, 1, material.colour.a};
  return colourIsLinear() ? vec4(srgbToLinear(vec3(material.colour)), material.colour.a)
                          : material.colour;
}

glm::dmat3x2 Look::emissionRepeats(const Frame& frame, const Chart& chart) const {
  return chart.toRepeats(material.emissionMap, emissionUvsOf(frame.scene));
}

Sampler samplerOf(const TexelGrid& grid, const TextureMap& map, glm::dmat3x2 toRepeats,
                  Filter filter) {
  // By pairs of repeats, which suits a mirrored texture too.
  const dvec2 pairs = floorOf(toRepeats[2] * 0.5);
  toRepeats[2] -= 2.0 * pairs * dvec2(map.wrapS != Wrap::Clamp, map.wrapT != Wrap::Clamp);
  return {grid, scaled(toRepeats, grid.width, grid.height), map.wrapS, map.wrapT, filter};
}

[[gnu::flatten]] Level levelOf(const Frame& frame, const Look& look, const Chart& chart, int index,
                               SurfaceScratch& scratch) {
  Level level;
  level.index = index;
  if (look.texture == nullptr) return level;
  const TexelGrid& grid = look.texture->level(index);
  const SurfaceLayout* layout =
      look.lightmap != nullptr && !look.lightOnly ? frame.surfaces.layoutOf(look.polygon) : nullptr;
  if (const std::optional<TexelRect> rect =
          layout != nullptr ? layout->rectIn(grid) : std::nullopt) {
    level.isLit = true;
    level.texels = {frame.surfaces.litSurface(frame, look.polygon, index, *rect, scratch),
                    scaled(chart.baseRepeats, grid.width, grid.height), Wrap::Clamp, Wrap::Clamp,
                    frame.settings.filter};
    level.texels.toTexels[2] -= dvec2(rect->first);
    level.texels.bordered =
        !frame.settings.snapVertices && frame.settings.mapping != Mapping::Affine;
  } else {
    level.texels = samplerOf(grid, look.material.base, chart.baseRepeats, frame.settings.filter);
  }
  level.suitsSpanLoop = !look.needsSteps && !look.tinted && level.texels.wrapsSimply() &&
                        (look.lightmap == nullptr || level.isLit);
  return level;
}

Tint tintOf(const Frame& frame, const Look& look, const Chart& chart) {
  const Scene& scene = frame.scene;
  const Material& material = look.material;
  Tint tint{{}, look.colourIsLinear(), {0, 0, 1}};
  const vec4 colour = look.colour();
  const std::array vertices = chart.vertices();
  const glm::dmat3x2 weights = chart.toBarycentric();
  // The value that is a, b and c at the vertices.
  const auto through = [&](double a, double b, double c) {
    return Linear(dvec2(b - a, c - a) * weights + dvec3(0, 0, a));
  };
  for (int channel = 0; channel < 4; ++channel) {
    const auto at = [&](int corner) { return scene.vertices.colours[vertices[corner]][channel]; };
    const bool varies = look.varies && (!look.lightOnly || channel == 3);
    tint.colour[channel] =
        colour[channel] * (varies ? through(at(0), at(1), at(2)) : Linear(0, 0, 1));
  }
  if (material.coverage == Coverage::Opaque) tint.colour[3] = {0, 0, 1};
  if (!look.shaded) return tint;

  const Facing facing(frame, vertices);
  tint.light = through(facing.shadeAt(vertices[0]), facing.shadeAt(vertices[1]),
                       facing.shadeAt(vertices[2]));
  return tint;
}

}  // namespace spanline
