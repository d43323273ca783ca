#include "raster/rasterizer.hpp"

#include <hwy/cache_control.h>

#include "raster/shading/fast_paths.hpp"
#include "raster/simd.hpp"
#include "raster/visibility/packed_polygons.hpp"
#include "threads/parallel.hpp"

namespace spanline {

namespace {

/// Prefetches for the polygons that will be shaded soon, as a dense mesh does not fit the cache. A
/// polygon leads to its corners, and those to its UVs and normals, so each link is asked for well
/// before the next. It is forced inline because GCC drops a call to a function that only
/// prefetches.
[[gnu::always_inline]] inline void prefetchPolygons(const Scene& scene,
                                                    std::span<const std::uint32_t> polygons,
                                                    std::size_t now) {
  if (now + 96 >= polygons.size()) return;
  hwy::Prefetch(&scene.polygons[polygons[now + 96]]);
  hwy::Prefetch(&scene.corners[scene.polygons[polygons[now + 32]].firstCorner]);
  const std::uint32_t vertex = scene.cornersOf(scene.polygons[polygons[now]])[2];
  if (!scene.vertices.uvs.empty()) hwy::Prefetch(&scene.vertices.uvs[vertex]);
  if (!scene.vertices.normals.empty()) hwy::Prefetch(&scene.vertices.normals[vertex]);
}

}  // namespace

FrameCounts Rasterizer::draw(const ShadingFrame& frame) {
  // Prepare what the bands share, and each thread's shaders.
  const VisibilityKernels& kernels = visibilityKernelsFor(simdTargetNamed(frame.settings.simd));
  if (packed_.empty() || windingChanges_ != frame.scene.windingChanges) {
    packed_ = packPolygons(frame.scene);
    windingChanges_ = frame.scene.windingChanges;
  }
  culling_.update(frame);
  solids_.beginFrame(frame);
  workers_.resize(threadCount(frame.settings.threads));
  for (Worker& worker : workers_) {
    worker.shader.beginFrame(frame);
    worker.smallPolygons.beginFrame(frame, worker.shader.prober());
  }

  // Draw the bands in parallel. A band's pixels do not depend on which thread takes it.
  const int bands = (frame.target.height + Band::kRows - 1) / Band::kRows;
  const auto drawNext = [&](std::size_t turn, int thread) {
    // Bands are taken from the middle up, and then from the middle down. Those at the edges are
    // usually the quickest, so leaving them for last lets the threads finish together.
    const int above = bands / 2 - 1 - static_cast<int>(turn);
    const int band = above >= 0 ? above : static_cast<int>(turn);
    drawBand(frame, kernels, band * Band::kRows, workers_[thread]);
  };
  // Passing the lambda by reference keeps `std::function` from allocating.
  parallelFor(bands, frame.settings.threads, std::ref(drawNext));

  // Add up what the threads counted.
  FrameCounts counts;
  for (const Worker& worker : workers_) {
    counts += worker.shader.counts();
    counts += worker.smallPolygons.counts();
  }
  return counts;
}

void Rasterizer::shadeOpaque(const ShadingFrame& frame, Worker& worker) const {
  Band& band = worker.band;

  const Rows rows{band.top, band.top + band.rows};
  const bool probed = frame.isProbed(rows);

  // Fill the polygons of one colour first, row by row. There may be nothing else to draw.
  std::vector<Pixel>& solids = worker.solidColours;
  solids.clear();
  if (solids_.mayBeAny()) {
    solids_.findColours(frame, band.polygonOfId, solids);
    const bool others = frame.kernels.drawSolids(std::span(band.rowSpans).first(band.rows),
                                                 band.top, solids, frame.target);
    if (!others && !probed) return;
  }

  // Sort the other spans by polygon, so that each polygon is set up once for the band. Probes need
  // those of the solid polygons too.
  band.groupSpans(probed ? std::span<const Pixel>() : solids);
  worker.smallPolygons.beginBand(rows);
  worker.skyIds.clear();
  for (std::size_t id = 1; id < band.polygonOfId.size(); ++id) {
    prefetchPolygons(frame.scene, band.polygonOfId, id);
    const std::uint32_t polygon = band.polygonOfId[id];
    const std::span<const Span> spans = band.spansOf(id);
    if (spans.empty()) continue;
    if (probed && !solids.empty() && solids[id] != kNotSolid) {
      worker.shader.prober().probeSimple({polygon}, spans);
    } else if (fogsBands(frame) && frame.scene.materialOf(polygon).effect == Effect::Sky) {
      worker.skyIds.push_back(id);
    } else if (!worker.smallPolygons.take(polygon, spans)) {
      worker.shader.shade(polygon, spans);
    }
  }
  worker.smallPolygons.flush();

  // The sky and the background have no depth, so they are drawn after the fog that goes by it.
  if (fogsBands(frame)) frame.kernels.fogBand(frame, band);
  for (const std::size_t id : worker.skyIds)
    worker.shader.shade(band.polygonOfId[id], band.spansOf(id));
  worker.shader.drawBackground(band.spansOf(Band::kBackground));
}

void Rasterizer::drawBand(const ShadingFrame& frame, const VisibilityKernels& kernels, int top,
                          Worker& worker) const {
  Band& band = worker.band;
  Shader& shader = worker.shader;

  // Settle visibility first, so that each opaque pixel is textured once.
  band.reset(frame.target.width, frame.target.height, top);
  kernels.findVisibleSpans(frame, culling_, packed_, band);
  shadeOpaque(frame, worker);

  // Alpha-tested polygons follow, nearest first, as they hide what is behind them. Blended ones
  // come last, farthest first, as each is mixed with what is behind it.
  std::ranges::sort(band.transparentPolygons, {}, [](const Band::TransparentPolygon& transparent) {
    return std::tuple(transparent.blended,
                      transparent.blended ? -transparent.depth : transparent.depth,
                      transparent.polygon);
  });
  for (const Band::TransparentPolygon& transparent : band.transparentPolygons) {
    kernels.findTransparentSpans(transparent, band);
    if (band.transparentSpans.empty()) continue;
    shader.shade(transparent.polygon, band.transparentSpans);
    kernels.writeDepth(transparent.plane, shader.covered(), band);
  }
}

}  // namespace spanline
