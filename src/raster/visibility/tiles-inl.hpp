// A band's tiles: their bounds on 1/w, and their pixels once polygons share them.

constexpr int kTileWidth = Band::kTileWidth;
constexpr int kTileHeight = Band::kTileHeight;

/// A polygon must be nearer by this factor to win. Of two in one plane the first then stays,
/// where rounding would have them speckle.
constexpr float kWinningMargin = 1 - 4e-6F;

HWY_INLINE Floats nearnessAt(const DepthPlane& plane, Floats column, int row) {
  const float atAnchor = plane.atAnchor + plane.perRow * static_cast<float>(row);
  return clamped(all(atAnchor) + all(plane.perColumn) * (column - all(plane.anchor)),
                 all(plane.farthest), all(plane.nearest));
}

/// Whether everything drawn so far in `rect` is at least as near as `nearness`.
HWY_INLINE bool isHidden(const Band& band, const ScreenRect& rect, float nearness) {
  const int firstStrip = std::max(rect.top - band.top, 0) / kTileHeight;
  const int lastStrip = (std::min(rect.bottom - band.top, band.rows) - 1) / kTileHeight;

  const int lastTile = (rect.right - 1) / kTileWidth;
  for (int strip = firstStrip; strip <= lastStrip; ++strip) {
    const float* farthest = &band.tileFarthest[strip * band.tileStride];
    for (int tile = rect.left / kTileWidth; tile <= lastTile; tile += kLanes) {
      const auto inside = hn::RebindMask(kF, laneNumbers() < all(lastTile + 1 - tile));
      const auto open = load(farthest + tile) < all(nearness * kWinningMargin);
      if (!hn::AllFalse(kF, hn::And(inside, open))) return false;
    }
  }
  return true;
}

/// Writes out the pixels of a tile that has a single owner, so that another may share it.
HWY_INLINE void expandTile(Band& band, int strip, int tile, int owner) {
  const DepthPlane plane = band.planes[owner];
  Band::Tile& pixels = band.tileAt(strip, tile);
  for (int x = 0; x < kTileWidth; x += kLanes) {
    const Floats column = toFloats(all(tile * kTileWidth + x) + laneNumbers());
    for (int row = 0; row < kTileHeight; ++row) {
      const Floats nearness = owner == Band::kBackground
                                  ? all(0.0F)
                                  : nearnessAt(plane, column, strip * kTileHeight + row);
      store(nearness, &pixels.nearness[row * kTileWidth + x]);
      store(all(owner), &pixels.entry[row * kTileWidth + x]);
    }
  }
}

HWY_INLINE void makeMixed(Band& band, int strip, int tile) {
  const int owner = std::exchange(band.tileOwner[strip * band.tileStride + tile], Band::kMixed);
  if (owner != Band::kMixed) expandTile(band, strip, tile, owner);
}

/// The nearest bound of a tile whose pixels have changed. Its old farthest bound still holds, since
/// pixels only come nearer, so both can wait for the end of the cluster.
constexpr float kChanged = std::numeric_limits<float>::infinity();

/// The pixels of a tile, ready to be changed.
HWY_INLINE Band::Tile& changeTile(Band& band, unsigned strip, unsigned tile) {
  const unsigned at = strip * band.tileStride + tile;
  if (band.tileNearest[at] != kChanged) {
    makeMixed(band, strip, tile);
    band.tileNearest[at] = kChanged;
    band.changedTiles.push_back(at);
  }
  return band.tiles[at];
}

HWY_INLINE void boundChangedTiles(Band& band) {
  for (const int at : band.changedTiles) {
    const auto& nearness = band.tiles[at].nearness;
    Floats farthest = load(nearness.data());
    Floats nearest = farthest;
    for (std::size_t i = kLanes; i < nearness.size(); i += kLanes) {
      farthest = hn::Min(farthest, load(&nearness[i]));
      nearest = hn::Max(nearest, load(&nearness[i]));
    }
    band.tileFarthest[at] = hn::GetLane(hn::MinOfLanes(kF, farthest));
    band.tileNearest[at] = hn::GetLane(hn::MaxOfLanes(kF, nearest));
  }
  band.changedTiles.clear();
}
