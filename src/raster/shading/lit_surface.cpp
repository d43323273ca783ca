#include "raster/shading/lit_surface.hpp"

#include <utility>

#include "raster/loops/shading_kernels.hpp"

namespace spanline {
namespace {

constexpr double kMostSurfaceTexels = 1 << 20;
/// The span loop's fixed point reaches no further.
constexpr double kLongestSurfaceSide = 8000;

/// The place on one axis of a lightmap, in 1/256 of a sample, of a texel's centre.
int samplePlace(const SurfaceLayout& layout, int axis, std::int64_t texel, int texelsPerRepeat,
                int samples) {
  const double repeats = (static_cast<double>(texel) + 0.5) / texelsPerRepeat;
  const double place = layout.sampleAtZero[axis] + layout.samplesPerRepeat[axis] * repeats;
  return static_cast<int>(std::clamp(place, 0.0, samples - 1.0) * 256);
}

int wrapped(std::int64_t texel, int size) {
  return static_cast<int>((texel % size + size) % size);
}

/// One row of the lightmap, stretched to a value for each column of texels.
void stretchRow(const TexelGrid& light, int row, std::span<const int> columns, Pixel* out) {
  const Pixel* samples = light.texels + static_cast<std::size_t>(row) * light.width;
  for (const int place : columns) {
    const Pixel a = samples[place >> 8];
    const Pixel b = samples[(place + 255) >> 8];
    const unsigned weight = place & 255;
    const auto mix = [&](Pixel mask) {
      return ((a & mask) * (256 - weight) + (b & mask) * weight + (0x808080 & mask)) >> 8U & mask;
    };
    *out++ = mix(0xFF00FF) | mix(0x00FF00);
  }
}

}  // namespace

std::optional<TexelRect> SurfaceLayout::rectIn(const TexelGrid& level) const {
  // One texel more all round, for the filters.
  const dvec2 perRepeat(level.width, level.height);
  const dvec2 first = floorOf(low * perRepeat) - 1.0;
  const dvec2 size = floorOf(high * perRepeat) + 2.0 - first;
  if (size.x * size.y > kMostSurfaceTexels || std::max(size.x, size.y) > kLongestSurfaceSide)
    return {};
  return TexelRect{first, static_cast<int>(size.x), static_cast<int>(size.y)};
}

std::optional<SurfaceLayout> surfaceLayoutOf(const Scene& scene, std::uint32_t polygon) {
  const Lightmap& lightmap = scene.lighting.lightmaps[polygon];
  const TextureMap& map = scene.materials[scene.polygons[polygon].material].base;
  const Texture* texture = map.textureAt(0);
  const std::optional<TexturePlane> plane = scene.texturePlane(polygon);
  if (lightmap.width == 0 || texture == nullptr || !plane || map.wrapS != Wrap::Repeat ||
      map.wrapT != Wrap::Repeat ||
      scene.materials[scene.polygons[polygon].material].effect != Effect::None ||
      std::ranges::any_of(map.frames, [&](const TexturePtr& frame) {
        return frame->width() != texture->width() || frame->height() != texture->height();
      })) {
    return std::nullopt;
  }
  const auto onLightmap = [&](const dvec4& v) {
    return dvec2(dot(lightmap.toColumn, v), dot(lightmap.toRow, v));
  };
  const dvec2 alongS = onLightmap({plane->S, 0});
  const dvec2 alongT = onLightmap({plane->T, 0});
  SurfaceLayout layout{
      dvec2(kInfinity), dvec2(-kInfinity), {alongS.x, alongT.y}, {}, texture->levelCount()};
  for (const std::uint32_t vertex : scene.cornersOf(scene.polygons[polygon])) {
    const dvec2 repeats = plane->coordinatesOf(scene.position(vertex));
    layout.low = min(layout.low, repeats);
    layout.high = max(layout.high, repeats);
  }
  layout.sampleAtZero =
      onLightmap({plane->pointAt(layout.low), 1}) - layout.samplesPerRepeat * layout.low;

  const dvec2 extent = layout.high - layout.low;
  const double skewInSamples = std::abs(alongS.y) * extent.x + std::abs(alongT.x) * extent.y;
  const dvec2 texelsPerSample =
      dvec2(texture->width(), texture->height()) / abs(layout.samplesPerRepeat);
  if (!(skewInSamples < 0.05 && texelsPerSample.x >= 2 && texelsPerSample.y >= 2 &&
        length(layout.low) + length(layout.high) < 1e9)) {
    return std::nullopt;
  }
  return layout;
}

void sumStyles(const Lighting& lighting, const Lightmap& lightmap, const StyleValues& styles,
               Pixel* out) {
  const std::size_t count = static_cast<std::size_t>(lightmap.width) * lightmap.height;
  const int layers = lightmap.layerCount();
  for (std::size_t i = 0; i < count; ++i) {
    glm::ivec4 sum(128);
    for (int layer = 0; layer < layers; ++layer) {
      sum += channelsOf(lighting.samples[lightmap.firstSample + layer * count + i]) *
             styles[lightmap.styles[layer]];
    }
    sum = min(sum >> 8, 255);
    out[i] = packPixel(sum.r, sum.g, sum.b);
  }
}

void buildLitSurface(const Frame& frame, const Material& material, int level, const TexelRect& rect,
                     const SurfaceLayout& layout, const TexelGrid& light, SurfaceScratch& scratch,
                     Pixel* out) {
  const std::size_t animationFrame = material.base.frameAt(frame.time);
  const TexelGrid& texture = material.base.frames[animationFrame]->level(level);
  const Texture* fullbright =
      material.fullbright.empty() ? nullptr : material.fullbright[animationFrame].get();

  scratch.columns.resize(rect.width);
  for (int x = 0; x < rect.width; ++x) {
    scratch.columns[x] = samplePlace(layout, 0, rect.first.x + x, texture.width, light.width);
  }
  // Neighbouring lightmap rows differ in parity, so each of the two buffers keeps one of them.
  std::array<int, 2> stretched{-1, -1};
  const auto lightRow = [&](int row) {
    std::vector<Pixel>& buffer = scratch.lightRows[row % 2];
    if (std::exchange(stretched[row % 2], row) != row) {
      buffer.resize(rect.width + Texture::kSlack);
      stretchRow(light, row, scratch.columns, buffer.data());
    }
    return buffer.data();
  };

  const int firstColumn = wrapped(rect.first.x, texture.width);
  int row = wrapped(rect.first.y, texture.height);
  for (int y = 0; y < rect.height;
       ++y, out += rect.width, row = row + 1 < texture.height ? row + 1 : 0) {
    const int place = samplePlace(layout, 1, rect.first.y + y, texture.height, light.height);
    const Pixel* above = lightRow(place >> 8);
    const Pixel* below = lightRow((place + 255) >> 8);
    for (int x = 0, column = firstColumn; x < rect.width; x += texture.width - column, column = 0) {
      const std::size_t texel = static_cast<std::size_t>(row) * texture.width + column;
      frame.kernels.applyLight(
          texture.texels + texel,
          fullbright != nullptr ? fullbright->level(level).texels + texel : nullptr, above + x,
          below + x, place & 255, std::min(texture.width - column, rect.width - x), out + x);
    }
  }
}

}  // namespace spanline
