#include "engine/render_context.hpp"

#include <utility>

#include "analysis/legend.hpp"
#include "analysis/views.hpp"
#include "engine/checks.hpp"
#include "picture/canvas.hpp"
#include "picture/finishing.hpp"
#include "raster/rasterizer.hpp"
#include "raster/shading/surface_cache.hpp"
#include "raster/simd.hpp"
#include "textbook/textbook.hpp"
#include "trace/baking.hpp"
#include "trace/ray_caster.hpp"

namespace spanline {

struct RenderContext::Machinery {
  Rasterizer rasterizer;
  RayCaster rayCaster;
  SurfaceCache surfaces;
  ConstantZLines lines;
  std::optional<TriangleTree> tree;
  std::optional<PaletteMap> palette;
  Probes probes;  ///< For a view, if the caller has brought none.
  Image exactSide;
};

RenderContext::RenderContext(Scene scene)
    : scene_(std::move(scene)),
      cameWithLightmaps_(!scene_.lighting.lightmaps.empty()),
      machinery_(std::make_unique<Machinery>()) {}

RenderContext::~RenderContext() = default;

bool RenderContext::needsPreparing(const Settings& settings) const {
  return (settings.light == Light::Baked && scene_.lighting.lightmaps.empty()) ||
         (isRayCaster(settings.method) && !machinery_->tree);
}

void RenderContext::prepare(const Settings& settings, const Listener& listener) {
  if (settings.light == Light::Baked && scene_.lighting.lightmaps.empty()) {
    scene_.pose(0);
    bakeLight(scene_, BakeQuality::Quick, settings.threads, listener);
  }
  if (isRayCaster(settings.method)) tree();
}

const TriangleTree& RenderContext::tree() {
  if (!machinery_->tree) machinery_->tree.emplace(scene_);
  return *machinery_->tree;
}

std::optional<Pick> RenderContext::pick(const Projection& projection, const dvec2& pixel,
                                        double time) {
  return pick({projection.eye(), projection.rayThrough(pixel)}, time);
}

std::optional<Pick> RenderContext::pick(const Ray& ray, double time) {
  scene_.pose(time);
  return pickAlong(scene_, tree(), ray, time);
}

FrameCounts RenderContext::draw(const Camera& camera, const Settings& settings, double time,
                                const Framebuffer& target) {
  const FrameCounts counts = drawRecorded(camera, settings, time, target, {});
  addLegend(settings.view, target);
  return counts;
}

std::vector<Probe> RenderContext::drawProbed(const Camera& camera, const Settings& settings,
                                             double time, const Framebuffer& target) {
  drawRecorded(camera, settings, time, target, {&machinery_->probes, {0, target.height}});
  std::vector<Probe> probes;
  probes.reserve(static_cast<std::size_t>(target.width) * target.height);
  for (int y = 0; y < target.height; ++y) {
    for (int x = 0; x < target.width; ++x) probes.push_back(machinery_->probes.at(x, y));
  }
  return probes;
}

FrameCounts RenderContext::drawRecorded(const Camera& camera, const Settings& settings, double time,
                                        const Framebuffer& target, const Recording& recording) {
  checkFramebuffer("draw", target);
  checkView("draw", camera, settings, time);
  if (needsPreparing(settings)) prepare(settings, {});
  scene_.pose(time);
  if (!settings.split) return drawSide(camera, settings, time, target, recording);

  // A split screen is two whole pictures. The exact one is drawn first, and laid over the left.
  Image& exactSide = machinery_->exactSide;
  if (exactSide.width != target.width || exactSide.height != target.height)
    exactSide = Image(target.width, target.height);
  const int divider = dividerOf(*settings.split, target.width);
  const bool onLeft = recording.column < divider;
  drawSide(camera, exactSideOf(settings), time, framebufferOf(exactSide),
           onLeft ? recording : Recording());
  const FrameCounts counts =
      drawSide(camera, settings, time, target, onLeft ? Recording() : recording);
  for (int y = 0; y < target.height; ++y) std::copy_n(&exactSide.at(0, y), divider, target.row(y));
  const int thickness = std::max(target.width / 640, 1);
  Canvas(target).fill(divider - thickness / 2, 0, thickness, target.height, kWhite);
  return counts;
}

Settings RenderContext::settled(Settings settings) const {
  if (settings.light == Light::Auto)
    settings.light = cameWithLightmaps_ ? Light::Baked : Light::Shaded;
  if (isRayCaster(settings.method) || (settings.mapping == Mapping::Span && settings.span == 1)) {
    settings.mapping = Mapping::Exact;
  }
  if (std::exchange(settings.fogInPercent, false)) settings.fog *= 2 * scene_.radius() / 100;
  return settings;
}

FrameCounts RenderContext::drawSide(const Camera& camera, const Settings& given, double time,
                                    const Framebuffer& target, const Recording& recording) {
  Machinery& parts = *machinery_;
  const Settings settings = settled(given);

  // Clear what the last frame left.
  const std::optional<Reading> reading = readingFor(settings.view);
  Probes* const probes = recording.probes == nullptr && reading ? &parts.probes : recording.probes;
  if (probes != nullptr) probes->reset({target.width, target.height}, recording.rows, reading);
  parts.lines.clear();
  if (settings.light == Light::Baked)
    parts.surfaces.beginFrame(scene_, static_cast<std::size_t>(target.width) * target.height);

  // Draw the scene with the renderer that is asked for.
  const Projection projection(camera, target.width, target.height, settings.pixelAspect);
  const ShadingFrame frame{{scene_, settings, projection, time, target, probes, recording.log},
                           shadingKernelsFor(simdTargetNamed(settings.simd)),
                           parts.surfaces,
                           parts.lines};
  FrameCounts counts;
  if (isRayCaster(settings.method)) {
    counts = parts.rayCaster.draw(frame, tree());
  } else if (settings.method == Method::Textbook) {
    if (probes != nullptr) probes->clear();
    counts = textbook::drawFrame(frame);
  } else {
    counts = parts.rasterizer.draw(frame);
  }

  // Apply what works on the finished picture.
  if (settings.colours == Colours::Indexed && !parts.palette) {
    parts.palette.emplace(scene_.palette ? *scene_.palette : fitPalette(scene_), settings.threads);
  }
  finishPicture(target, settings, parts.palette ? &*parts.palette : nullptr);
  paintView(frame);
  return counts;
}

}  // namespace spanline
