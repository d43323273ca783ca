#pragma once

#include "raster/run.hpp"
#include "raster/visibility/culling.hpp"

namespace spanline {

/// A polygon's 1/w, which is linear on the screen. Larger is nearer.
struct DepthPlane {
  float atAnchor = 0;  ///< At the column `anchor` in the band's top row.
  float perColumn = 0;
  float perRow = 0;
  float anchor = 0;
  /// The range at the vertices. Seen almost edge on, the plane can be far outside it at a pixel
  /// that the snapped outline covers.
  float farthest = 0;
  float nearest = 0;

  /// `row` counts from the band's top.
  float at(int column, int row) const {
    const float onRow = atAnchor + perRow * static_cast<float>(row);
    return std::min(std::max(onRow + perColumn * (static_cast<float>(column) - anchor), farthest),
                    nearest);
  }
};

/// Whole rows of the picture, few enough that their depth and polygon numbers stay in the cache.
/// One thread settles what is visible in them, and then shades it.
struct Band {
  static constexpr int kRows = 48;
  static constexpr int kTileWidth = 16;
  static constexpr int kTileHeight = 8;
  static constexpr int kStrips = kRows / kTileHeight;

  /// Pixels and tiles hold a number in `entries`. This one is the background.
  static constexpr int kBackground = 0;
  /// The owner of a tile whose pixels have values of their own.
  static constexpr int kMixed = -1;

  /// The pixels of a mixed tile, row after row.
  struct alignas(64) Tile {
    std::array<float, kTileWidth * kTileHeight> nearness;
    std::array<int, kTileWidth * kTileHeight> entry;
  };

  /// A cut-out or blended polygon, which waits until the opaque ones are shaded.
  struct Overlay {
    std::uint32_t polygon;
    DepthPlane plane;
    ScreenRect rect;
    std::uint32_t firstPoint;  ///< In `overlayPoints`.
    std::uint32_t pointCount;
    bool blended;
    float depth;
  };

  /// A cluster's vertices, projected.
  struct Projected {
    std::vector<float> x, y, w;      ///< Clip space.
    std::vector<float> column, row;  ///< Pixels, not yet snapped.
    std::vector<float> nearness;     ///< 1/w, or −1 if the vertex needs clipping.
    std::vector<int> outside;        ///< `Outside` flags.
  };

  /// Empties the band and moves it to the rows from `firstRow` of a picture.
  void reset(int pictureWidth, int pictureHeight, int firstRow);
  /// Sorts the runs by entry, keeping each entry's from top to bottom. It leaves out the entries
  /// that have a colour in `solidColours`, which may be empty.
  void groupRuns(std::span<const Pixel> solidColours);
  std::span<const Run> runsOf(std::size_t entry) const {
    return {grouped.data() + firstRun[entry], grouped.data() + firstRun[entry + 1]};
  }
  Tile& tileAt(int strip, int tile) { return tiles[strip * tileStride + tile]; }
  /// The pixel's tile must be mixed.
  float& nearnessAt(unsigned x, unsigned row) {
    return tileAt(row / kTileHeight, x / kTileWidth).nearness[placeInTile(x, row)];
  }
  static unsigned placeInTile(unsigned x, unsigned row) {
    return row % kTileHeight * kTileWidth + x % kTileWidth;
  }

  int width = 0;
  int top = 0;
  int rows = 0;
  int tilesAcross = 0;
  int tileStride = 0;  ///< From one strip of tiles to the next.

  /// A tile that one polygon covers stores only that owner, so most pixels are never cleared,
  /// written or read. The bounds on 1/w let a polygon skip a tile, or take it whole.
  std::vector<int> tileOwner;
  std::vector<float> tileFarthest;
  std::vector<float> tileNearest;
  std::vector<Tile> tiles;
  std::vector<int> changedTiles;

  /// The opaque polygons that were nearest at some pixel when they were drawn.
  std::vector<std::uint32_t> entries;
  std::vector<DepthPlane> planes = {{}};  ///< By entry, for those that may own a tile.
  std::vector<Overlay> overlays;
  std::vector<vec2> overlayPoints;

  std::array<RowOfRuns, kRows> starts;
  std::vector<Run> grouped;
  std::vector<std::uint32_t> firstRun;  ///< In `grouped`, by entry.
  std::vector<Run> runs;                ///< The latest overlay's.

  // Working space, kept so that a frame allocates nothing.
  std::vector<ClusterView> clusters;
  Projected projected;
  std::vector<dvec3> clipped, clipScratch;
  std::vector<vec2> outline;
};

}  // namespace spanline
