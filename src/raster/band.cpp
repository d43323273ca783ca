#include "raster/band.hpp"

#include <numeric>

namespace spanline {

void Band::reset(int pictureWidth, int pictureHeight, int firstRow) {
  if (pictureWidth != width) {
    width = pictureWidth;
    tilesAcross = (width + kTileWidth - 1) / kTileWidth;
    // A vector may be loaded from any tile or pixel.
    tileStride = tilesAcross + 16;
    // An odd number of cache lines, or a tile's rows would compete for one cache set.
    stride = ((tilesAcross + 1) | 1) * kTileWidth;
    const std::size_t pixels = static_cast<std::size_t>(stride) * (kRows + 1);
    pixelNearness = hwy::AllocateAligned<float>(pixels);
    pixelEntry = hwy::AllocateAligned<int>(pixels);
    if (!pixelNearness || !pixelEntry) throw std::bad_alloc();
    std::fill_n(pixelNearness.get(), pixels, 0.0F);
    std::fill_n(pixelEntry.get(), pixels, kMixed);
    found.resize(pixels);
    runStarts.resize(stride + 16);
    runEntries.resize(stride + 16);
  }
  top = firstRow;
  rows = std::min(kRows, pictureHeight - firstRow);
  tileOwner.assign(static_cast<std::size_t>(tileStride) * kStrips, kBackground);
  tileFarthest.assign(tileOwner.size(), 0);
  tileNearest.assign(tileOwner.size(), 0);
  entries.assign(1, {kNone, {}});
  overlays.clear();
  overlayPoints.clear();
  foundCount = 0;
}

void Band::groupRuns() {
  const std::span<const FoundRun> all(found.data(), foundCount);
  firstRun.assign(entries.size() + 2, 0);
  for (const FoundRun& item : all) ++firstRun[item.entry + 2];
  std::partial_sum(firstRun.begin(), firstRun.end(), firstRun.begin());
  runs.resize(foundCount);
  for (const FoundRun& item : all) runs[firstRun[item.entry + 1]++] = item.run;
}

void Band::writeDepth(const DepthPlane& plane, std::span<const Run> covered) {
  for (const Run& run : covered) {
    float* row = &pixelNearness[static_cast<std::size_t>(run.y - top) * stride];
    for (int x = run.x0; x < run.x1; ++x) row[x] = plane.at(x, run.y - top);
  }
}

}  // namespace spanline
