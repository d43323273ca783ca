#include "engine/render_context.hpp"

#include <utility>

#include "analysis/legend.hpp"
#include "analysis/views.hpp"
#include "engine/checks.hpp"
#include "engine/finishing.hpp"
#include "picture/canvas.hpp"
#include "raster/rasterizer.hpp"
#include "raster/shading/surface_cache.hpp"
#include "raster/simd.hpp"
#include "scene/posing.hpp"
#include "textbook/textbook.hpp"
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

BakeFor RenderContext::bakingFor(const Settings& settings) const {
  return scene_.movesIn(scene_.rig.clipNamed(settings.animation)) ? BakeFor::Motion
                                                                  : BakeFor::RestPose;
}

bool RenderContext::needsBaking(const Settings& settings) const {
  return settings.light == Light::Baked && !cameWithLightmaps_ && bakedFor_ != bakingFor(settings);
}

void RenderContext::prepare(const Settings& settings, const Listener& listener) {
  if (needsBaking(settings)) {
    const BakeFor use = bakingFor(settings);
    bakeLight(scene_, BakeQuality::Quick, use, settings.threads, listener);
    bakedFor_ = use;
    machinery_->surfaces.layOut(scene_);
  }
  if (isRayCaster(settings.method)) tree();
}

void RenderContext::pose(const Projection& projection, const Settings& settings, double time) {
  poseScene(scene_, scene_.rig.clipNamed(settings.animation), time, settings.threads,
            Viewer{projection, settings.culling && settings.method == Method::Scanline});
}

const TriangleTree& RenderContext::tree() {
  if (!machinery_->tree) machinery_->tree.emplace(scene_);
  machinery_->tree->followPose();
  return *machinery_->tree;
}

std::optional<Pick> RenderContext::pick(const Projection& projection, const dvec2& pixel,
                                        const Settings& settings, double time) {
  pose(projection, settings, time);
  return pick(projection.rayThrough(pixel), settings, time, projection.znear());
}

std::optional<Pick> RenderContext::pick(const Ray& ray, const Settings& settings, double time,
                                        double nearest) {
  poseScene(scene_, scene_.rig.clipNamed(settings.animation), time, settings.threads);
  return pickAlong(scene_, tree(), ray, nearest, time);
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
  if (needsBaking(settings)) prepare(settings, {});
  if (usesLightmaps(settings) && !machinery_->surfaces.isLaidOut()) {
    poseScene(scene_, kRestPose, 0);
    machinery_->surfaces.layOut(scene_);
  }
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
    settings.light = usesLightmaps(settings) ? Light::Baked : Light::Shaded;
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
    parts.surfaces.beginFrame(static_cast<std::size_t>(target.width) * target.height);

  // Draw the scene with the renderer that is asked for.
  const Projection projection(camera, target.width, target.height, settings.pixelAspect);
  pose(projection, settings, time);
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
