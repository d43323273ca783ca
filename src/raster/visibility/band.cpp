#include "raster/visibility/band.hpp"

#include <numeric>

namespace spanline {

void Band::reset(int pictureWidth, int pictureHeight, int firstRow) {
  if (pictureWidth != width) {
    tilesAcross = (pictureWidth + kTileWidth - 1) / kTileWidth;
    // A vector may be loaded from any tile, and stored at any run.
    tileStride = tilesAcross + 16;
    tiles.resize(static_cast<std::size_t>(tileStride) * kStrips);
    for (RowOfRuns& row : starts) {
      row.columns.resize(tilesAcross * kTileWidth + 17);
      row.entries.resize(row.columns.size());
    }
    width = pictureWidth;
  }
  top = firstRow;
  rows = std::min(kRows, pictureHeight - firstRow);
  tileOwner.assign(tiles.size(), kBackground);
  tileFarthest.assign(tiles.size(), 0);
  tileNearest.assign(tiles.size(), 0);
  entries.assign(1, kNone);
  overlays.clear();
  overlayPoints.clear();
}

void Band::groupRuns(std::span<const Pixel> solidColours) {
  const auto counts = [solidColours](int entry) {
    return solidColours.empty() || solidColours[entry] == kNotSolid;
  };
  firstRun.assign(entries.size() + 2, 0);
  for (const RowOfRuns& row : std::span(starts).first(rows)) {
    for (const int entry : std::span(row.entries).first(row.count)) {
      if (counts(entry)) ++firstRun[entry + 2];
    }
  }
  std::partial_sum(firstRun.begin(), firstRun.end(), firstRun.begin());
  if (grouped.size() < firstRun.back()) grouped.resize(firstRun.back());
  for (int y = top, end = top + rows; y < end; ++y) {
    const RowOfRuns& row = starts[y - top];
    for (int i = 0, count = row.count; i < count; ++i) {
      if (counts(row.entries[i]))
        grouped[firstRun[row.entries[i] + 1]++] = {y, row.columns[i], row.columns[i + 1]};
    }
  }
}

}  // namespace spanline
