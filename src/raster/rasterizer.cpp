#include "raster/rasterizer.hpp"

#include <hwy/cache_control.h>

#include "raster/simd.hpp"
#include "raster/visibility/packed_polygons.hpp"
#include "threads/parallel.hpp"

namespace spanline {

namespace {

/// A dense mesh does not fit the cache, and a polygon leads to its corners, and those to its UVs.
/// (GCC drops a call to a function that only prefetches.)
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

FrameCounts Rasterizer::draw(const Frame& frame) {
  const VisibilityKernels& kernels = visibilityKernelsFor(simdTargetNamed(frame.settings.simd));
  if (packed_.empty()) packed_ = packPolygons(frame.scene);
  culling_.update(frame);
  solids_.beginFrame(frame);
  workers_.resize(threadCount(frame.settings.threads));
  for (Worker& worker : workers_) {
    worker.shader.beginFrame(frame);
    worker.specks.beginFrame(frame);
  }

  // The bands are the same whichever thread takes them, and so are the bytes.
  const int bands = (frame.target.height + Band::kRows - 1) / Band::kRows;
  const auto drawNext = [&](std::size_t turn, int thread) {
    // From the middle to each edge, which is mostly the quickest: two threads then end together.
    const int above = bands / 2 - 1 - static_cast<int>(turn);
    const int band = above >= 0 ? above : static_cast<int>(turn);
    drawBand(frame, kernels, band * Band::kRows, workers_[thread]);
  };
  // By reference, which allocates nothing.
  parallelFor(bands, frame.settings.threads, std::ref(drawNext));

  FrameCounts counts;
  for (const Worker& worker : workers_) {
    counts += worker.shader.counts();
    counts += worker.specks.counts();
  }
  return counts;
}

void Rasterizer::shadeOpaque(const Frame& frame, Worker& worker) const {
  Band& band = worker.band;
  worker.solidColours.clear();
  if (solids_.mayBeAny()) {
    solids_.findColours(frame, band.entries, worker.solidColours);
    if (!frame.kernels.drawSolids(std::span(band.starts).first(band.rows), band.top,
                                  worker.solidColours, frame.target))
      return;
  }
  band.groupRuns(worker.solidColours);
  worker.shader.drawBackground(band.runsOf(Band::kBackground));
  worker.specks.beginBand(band.top);
  for (std::size_t entry = 1; entry < band.entries.size(); ++entry) {
    prefetchPolygons(frame.scene, band.entries, entry);
    const std::uint32_t polygon = band.entries[entry];
    const std::span<const Run> runs = band.runsOf(entry);
    if (!runs.empty() && !worker.specks.take(polygon, runs)) worker.shader.shade(polygon, runs);
  }
  worker.specks.flush();
}

void Rasterizer::drawBand(const Frame& frame, const VisibilityKernels& kernels, int top,
                          Worker& worker) const {
  Band& band = worker.band;
  Shader& shader = worker.shader;

  // Visibility first, so that each opaque pixel is textured once.
  band.reset(frame.target.width, frame.target.height, top);
  kernels.findVisibleRuns(frame, culling_, packed_, band);
  shadeOpaque(frame, worker);

  // Then cut-outs from the front, as they hide what is behind, and blended polygons from the back.
  std::ranges::sort(band.overlays, {}, [](const Band::Overlay& overlay) {
    return std::tuple(overlay.blended, overlay.blended ? -overlay.depth : overlay.depth,
                      overlay.polygon);
  });
  for (const Band::Overlay& overlay : band.overlays) {
    kernels.findOverlayRuns(overlay, band);
    if (band.runs.empty()) continue;
    shader.shade(overlay.polygon, band.runs);
    kernels.writeDepth(overlay.plane, shader.covered(), band);
  }
}

}  // namespace spanline
