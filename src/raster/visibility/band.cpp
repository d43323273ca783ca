#include "raster/visibility/band.hpp"

#include <cstring>

namespace spanline {

void Band::reset(int pictureWidth, const Rows& pictureRows) {
  if (pictureWidth != width) {
    tilesAcross = (pictureWidth + kTileWidth - 1) / kTileWidth;
    // The padding lets a vector of 16 be loaded from any tile, and stored at any span. A row of
    // spans needs one more element, for its end.
    tileStride = tilesAcross + 16;
    tiles.resize(static_cast<std::size_t>(tileStride) * kStrips);
    for (RowOfSpans& row : rowSpans) {
      row.columns.resize(tilesAcross * kTileWidth + 17);
      row.ids.resize(row.columns.size());
    }
    width = pictureWidth;
  }
  top = pictureRows.top;
  rows = pictureRows.bottom - top;
  tileId.assign(tiles.size(), kBackground);
  hiZFarthest.assign(tiles.size(), 0);
  hiZNearest.assign(tiles.size(), 0);
  drawn.assign(1, {});
  transparentPolygons.clear();
  transparentPoints.clear();
}

void Band::markShown() {
  idIsShown.assign(idCount(), 0);
  std::uint8_t* const isShown = idIsShown.data();
  for (const RowOfSpans& row : std::span(rowSpans).first(rows)) {
#pragma GCC unroll 4
    for (const int id : std::span(row.ids).first(row.count)) isShown[id] = 1;
  }
  for (std::size_t id = kIdsPerCluster; id < idCount(); id += 8) {
    // The multiplication gathers the low bits of eight bytes in the top one.
    std::uint64_t bytes = 0;
    std::memcpy(&bytes, isShown + id, sizeof bytes);
    drawn[id / kIdsPerCluster].shown |= bytes * 0x0102040810204080U >> 56U << id % kIdsPerCluster;
  }
}

}  // namespace spanline
