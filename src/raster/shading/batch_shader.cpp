#include "raster/shading/batch_shader.hpp"

#include "raster/shading/probing.hpp"
#include "raster/shading/surface_cache.hpp"

namespace spanline {
namespace {

// Quake's liquids, in its texels.
constexpr double kRipplePeriod = 128;
constexpr double kRippleHeight = 8;
constexpr double kRippleSpeed = 20;

double fractionOf(double v) {
  return v - std::floor(v);
}

}  // namespace

void BatchShader::beginFrame(const Frame& frame) {
  frame_ = &frame;
  sky_.beginFrame();
  const std::size_t size = std::max(frame.target.width, 1024) + Texture::kSlack;
  for (auto* array : {&p_, &q_, &rippledP_, &rippledQ_}) array->resize(size);
  for (auto* array : {&colours_, &layer_, &glow_}) array->resize(size);
  parity_.resize(size);
}

void BatchShader::noteParities() {
  int* parity = parity_.data();
  for (const Run& run : runs_) {
    for (int x = run.x0; x < run.x1; ++x) *parity++ = (x & 1) + 2 * (run.y & 1);
  }
}

void BatchShader::drawSky(const Material& material, std::span<const Run> runs) {
  const Frame& frame = *frame_;
  const dmat3 dome = toDome(frame);
  if (const MixedSky* mixed = sky_.mix(frame, material))
    return frame.kernels.drawMixedSky(dome, *mixed, runs, frame.target);
  while (!runs.empty()) {
    const Batch batch = gather(runs);
    frame.kernels.lookAtSky(dome, runs_, batch);
    frame.kernels.sample(skySampler(frame, material, SkyLayer::Back), batch, colours_.data());
    if (material.skyFront) {
      frame.kernels.sample(skySampler(frame, material, SkyLayer::Front), batch, layer_.data());
      // Whole vectors, as both buffers have room.
      frame.kernels.blend(layer_.data(), (batch.count + 15) / 16 * 16, colours_.data());
    }
    frame.kernels.copyOut(colours_.data(), runs_, frame.target);
    runs = runs.subspan(runs_.size());
  }
}

void BatchShader::sampleTexture(const Look& look, const Chart& chart, const Level& level,
                                const Batch& batch) {
  const Frame& frame = *frame_;
  if (look.texture == nullptr) {
    std::fill_n(colours_.begin(), batch.count, kWhite);
  } else if (look.material.effect == Effect::Liquid) {
    // The ripple works in periods, of which only the fraction matters to it.
    const glm::dmat3x2 periods = look.toTexels(frame, chart) / kRipplePeriod;
    const dvec2 whole = floorOf(periods[2]);
    const glm::mat2x3 rows = transpose(glm::dmat3x2(periods[0], periods[1], periods[2] - whole));
    const Batch rippled{batch.count, rippledP_.data(), rippledQ_.data(), batch.parity};
    frame.kernels.ripple({rows[0], rows[1],
                          static_cast<float>(fractionOf(frame.time * kRippleSpeed / kRipplePeriod)),
                          static_cast<float>(kRippleHeight / kRipplePeriod)},
                         batch, rippled);
    const dvec2 repeats = kRipplePeriod / dvec2(look.texture->width(), look.texture->height());
    frame.kernels.sample(samplerOf(level.texels.grid, look.material.base,
                                   {dvec2(repeats.x, 0), dvec2(0, repeats.y), whole * repeats},
                                   frame.settings.filter),
                         rippled, colours_.data());
  } else {
    frame.kernels.sample(level.texels, batch, colours_.data());
  }
  if (look.lightOnly) {
    // Half white under a lightmap, so that light up to twice the plain colour can be told apart.
    const Pixel plain = look.lightmap != nullptr ? 0x808080 : 0xFFFFFF;
    for (int i = 0; i < batch.count; ++i) colours_[i] = (colours_[i] & kOpaque) | plain;
  }
}

void BatchShader::applyLightmap(const Look& look, const Chart& chart, const Level& level,
                                const Batch& batch) {
  const Frame& frame = *frame_;
  // Sample i lies at i, and a texel's centre at i + ½.
  const dvec3 half(0, 0, 0.5);
  const glm::dmat2x3 rows(chart.ofPosition(look.lightmap->toColumn) + half,
                          chart.ofPosition(look.lightmap->toRow) + half);
  frame.kernels.sample({frame.surfaces.light(frame, look.polygon, scratch_), transpose(rows),
                        Wrap::Clamp, Wrap::Clamp, Filter::Bilinear},
                       batch, layer_.data());
  const Material& material = look.material;
  const Texture* fullbright = material.fullbright.empty() || look.lightOnly
                                  ? nullptr
                                  : material.fullbright[material.base.frameAt(frame.time)].get();
  if (fullbright != nullptr) {
    Sampler glow = level.texels;
    glow.grid = fullbright->level(level.index);
    frame.kernels.sample(glow, batch, glow_.data());
  }
  frame.kernels.applyLight(colours_.data(), fullbright != nullptr ? glow_.data() : nullptr,
                           layer_.data(), layer_.data(), 0, batch.count, colours_.data());
}

void BatchShader::addEmission(const Look& look, const Chart& chart, const Level& level,
                              const Batch& batch) {
  const Frame& frame = *frame_;
  const TextureMap& map = look.material.emissionMap;
  if (const Texture* texture = map.textureAt(frame.time)) {
    // The level with about as many texels as the leading texture's.
    const int shift = frame.settings.mipmaps && level.index > 0
                          ? texture->levelCount() - look.mipLeader->levelCount()
                          : 0;
    const int index = std::clamp(level.index + shift, 0, texture->levelCount() - 1);
    frame.kernels.sample(samplerOf(texture->level(index), map, look.emissionRepeats(frame, chart),
                                   frame.settings.filter),
                         batch, layer_.data());
  } else {
    std::fill_n(layer_.begin(), batch.count, kWhite);
  }
  frame.kernels.emit(layer_.data(), look.material.emission, batch.count, colours_.data());
}

void BatchShader::shade(const Look& look, const Chart& chart, const Level& level,
                        const Batch& batch) {
  const Frame& frame = *frame_;
  sampleTexture(look, chart, level, batch);
  // Before the lightmap, or a light above 1 would saturate the white that stands for no texture.
  if (look.tinted) frame.kernels.tint(tintOf(frame, look, chart), batch, colours_.data());
  if (look.lightmap != nullptr && !level.isLit) applyLightmap(look, chart, level, batch);
  if (look.emits) addEmission(look, chart, level, batch);
  if (frame.settings.fog > 0) {
    const dvec3& forward = frame.projection.axes()[2];
    const dvec3 depth = chart.ofPosition({forward, -dot(forward, frame.projection.eye())});
    frame.kernels.fog(depth / frame.settings.fog, frame.settings.background, batch,
                      colours_.data());
  }
  if (!frame.probes.empty())
    probeBatch(frame, look, chart, level.index, runs_, batch, colours_.data());
  writeOut(look.material);
}

void BatchShader::writeOut(const Material& material) {
  const Frame& frame = *frame_;
  const Pixel* colours = colours_.data();
  if (material.coverage == Coverage::Opaque) {
    frame.kernels.copyOut(colours, runs_, frame.target);
    return;
  }
  // A blended polygon's solid pixels hide what is behind them too, in whatever order it is drawn.
  const bool blended = material.coverage == Coverage::Blend;
  if (!blended || material.colour.a == 1)
    frame.kernels.cutOut(colours, blended ? 255 : material.leastAlpha(), runs_, frame.target,
                         covered_);
  if (!blended) return;
  for (const Run& run : runs_) {
    frame.kernels.blend(colours, run.length(), frame.target.row(run.y) + run.x0);
    colours += run.length();
  }
}

}  // namespace spanline
