#include "engine/stage.hpp"

#include "lab/canvas.hpp"
#include "lab/views.hpp"
#include "raster/finishing.hpp"
#include "raster/rasterizer.hpp"
#include "raster/shading/surface_cache.hpp"
#include "raster/simd.hpp"
#include "scene/limits.hpp"
#include "trace/baking.hpp"
#include "trace/ray_caster.hpp"

namespace spanline {

struct Stage::Machinery {
  Rasterizer rasterizer;
  RayCaster rayCaster;
  SurfaceCache surfaces;
  ConstantZLines lines;
  std::optional<TriangleTree> tree;
  std::optional<PaletteMap> palette;
  std::vector<Probe> probes;
  Image exactSide;
};

namespace {

/// The program checks these as it reads them; a caller of the library might not.
void check(const Camera& camera, const Settings& settings, double time, const Framebuffer& target) {
  const auto require = [](bool holds, const char* problem) {
    if (!holds) throw Error(std::string("cannot draw: ") + problem);
  };
  require(target.pixels != nullptr && std::min(target.width, target.height) >= 1 &&
              std::max(target.width, target.height) <= limits::kPictureSide &&
              std::abs(target.stride) >= target.width,
          "the framebuffer must have pixels, sides from 1 to 16384, and a stride of at least its "
          "width");
  require(isFinite(camera.eye) && largestOf(abs(camera.eye)) <= limits::kEye &&
              directionOf(camera.target - camera.eye) != dvec3(0),
          "the eye and the target must be two different points, within 1e15 of zero");
  require(camera.fov > 0 && camera.fov < 180,
          "the field of view must be between 0 and 180 degrees");
  require(settings.span >= 1 && settings.span <= 1024, "the span must be from 1 to 1024");
  require(settings.tolerance > 0 && settings.brightness > 0 && settings.pixelAspect > 0,
          "the tolerance, the brightness and the pixel aspect must be above 0");
  require(std::isfinite(time) && std::isfinite(settings.split.value_or(0)),
          "the time and the split must be finite");
}

}  // namespace

Stage::Stage(Scene scene)
    : scene_(std::move(scene)),
      cameWithLightmaps_(!scene_.lighting.lightmaps.empty()),
      machinery_(std::make_unique<Machinery>()) {}

Stage::~Stage() = default;

bool Stage::needsPreparing(const Settings& settings) const {
  return (settings.light == Light::Baked && scene_.lighting.lightmaps.empty()) ||
         (settings.method != Method::Scanline && !machinery_->tree);
}

void Stage::prepare(const Settings& settings, const Listener& listener) {
  if (settings.light == Light::Baked && scene_.lighting.lightmaps.empty()) {
    scene_.pose(0);
    bakeLight(scene_, BakeQuality::Quick, settings.threads, listener);
  }
  if (settings.method != Method::Scanline) tree();
}

const TriangleTree& Stage::tree() {
  if (!machinery_->tree) machinery_->tree.emplace(scene_);
  return *machinery_->tree;
}

std::optional<Pick> Stage::pick(const Ray& ray, double time) {
  scene_.pose(time);
  return pickAlong(scene_, tree(), ray, time);
}

FrameCounts Stage::draw(const Camera& camera, const Settings& settings, double time,
                        const Framebuffer& target) {
  return drawWhole(camera, settings, time, target, needsProbes(settings.view));
}

std::span<const Probe> Stage::drawProbed(const Camera& camera, const Settings& settings,
                                         double time, const Framebuffer& target,
                                         FrameCounts* counts) {
  const FrameCounts counted = drawWhole(camera, settings, time, target, true);
  if (counts != nullptr) *counts = counted;
  return machinery_->probes;
}

FrameCounts Stage::drawWhole(const Camera& camera, const Settings& settings, double time,
                             const Framebuffer& target, bool probed) {
  check(camera, settings, time, target);
  if (needsPreparing(settings)) prepare(settings, {});
  scene_.pose(time);
  Machinery& parts = *machinery_;

  if (settings.split) {
    if (parts.exactSide.width != target.width || parts.exactSide.height != target.height) {
      parts.exactSide = Image(target.width, target.height);
    }
    Settings exact = settings;
    exact.mapping = Mapping::Exact;
    exact.method = Method::Scanline;
    drawSide(camera, exact, time, framebufferOf(parts.exactSide), needsProbes(settings.view));
  }
  const FrameCounts counts = drawSide(camera, settings, time, target, probed);
  if (settings.split) {
    const auto divider =
        static_cast<int>(std::lround(std::clamp(*settings.split, 0.0, 1.0) * target.width));
    for (int y = 0; y < target.height; ++y)
      std::copy_n(&parts.exactSide.at(0, y), divider, target.row(y));
    const int thickness = std::max(target.width / 640, 1);
    Canvas(target).fill(divider - thickness / 2, 0, thickness, target.height, kWhite);
  }
  drawLegend(settings.view, target);
  return counts;
}

FrameCounts Stage::drawSide(const Camera& camera, Settings settings, double time,
                            const Framebuffer& target, bool probed) {
  Machinery& parts = *machinery_;
  if (settings.light == Light::Auto)
    settings.light = cameWithLightmaps_ ? Light::Baked : Light::Shaded;
  if (settings.method != Method::Scanline ||
      (settings.mapping == Mapping::Span && settings.span == 1)) {
    settings.mapping = Mapping::Exact;
  }
  if (settings.fogInPercent) settings.fog *= 2 * scene_.radius() / 100;
  const std::size_t pixels = static_cast<std::size_t>(target.width) * target.height;
  parts.probes.assign(probed ? pixels : 0, Probe());
  parts.lines.clear();
  if (settings.light == Light::Baked) parts.surfaces.beginFrame(scene_, pixels, time);

  const Frame frame{scene_,
                    settings,
                    Projection(camera, target.width, target.height, settings.pixelAspect),
                    time,
                    target,
                    parts.probes,
                    shadingKernelsFor(simdTargetNamed(settings.simd)),
                    parts.surfaces,
                    parts.lines};
  const FrameCounts counts = settings.method == Method::Scanline
                                 ? parts.rasterizer.draw(frame)
                                 : parts.rayCaster.draw(frame, tree());

  if (settings.colours == Colours::Indexed && !parts.palette) {
    parts.palette.emplace(scene_.palette ? *scene_.palette : fitPalette(scene_), settings.threads);
  }
  finishPicture(target, settings, parts.palette ? &*parts.palette : nullptr);
  if (needsProbes(settings.view)) paintView(scene_, settings, parts.probes, target);
  return counts;
}

}  // namespace spanline
