// Hidden surfaces: which polygon is nearest at each pixel of a band.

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
HWY_INLINE void expandTile(Band& band, int strip, int tile) {
  int& owner = band.tileOwner[strip * band.tileStride + tile];
  if (owner == Band::kMixed) return;
  const DepthPlane plane = band.planes[owner];
  const Ints entry = all(owner);
  owner = Band::kMixed;
  Band::Tile& pixels = band.tileAt(strip, tile);
  for (int x = 0; x < kTileWidth; x += kLanes) {
    const Floats column = toFloats(all(tile * kTileWidth + x) + laneNumbers());
    for (int row = 0; row < kTileHeight; ++row) {
      store(nearnessAt(plane, column, strip * kTileHeight + row),
            &pixels.nearness[row * kTileWidth + x]);
      store(entry, &pixels.entry[row * kTileWidth + x]);
    }
  }
}

/// The depth test, pixel by pixel, in one tile.
HWY_INLINE void drawInTile(Band& band, int strip, int tile, const RowSpans& spans,
                           const DepthPlane& plane, int entry) {
  expandTile(band, strip, tile);
  Band::Tile& pixels = band.tileAt(strip, tile);
  Floats farthest = all(std::numeric_limits<float>::infinity());
  for (int x = 0; x < kTileWidth; x += kLanes) {
    const Ints column = all(tile * kTileWidth + x) + laneNumbers();
    for (int i = 0; i < kTileHeight; ++i) {
      const int row = strip * kTileHeight + i;
      const int at = i * kTileWidth + x;
      const auto covered =
          hn::And(column < all(spans.right[row]), hn::Not(column < all(spans.left[row])));
      const Floats nearness = nearnessAt(plane, toFloats(column), row);
      const Floats before = load(&pixels.nearness[at]);
      const auto wins =
          hn::And(hn::RebindMask(kF, covered), nearness * all(kWinningMargin) > before);
      const Floats after = hn::IfThenElse(wins, nearness, before);
      store(after, &pixels.nearness[at]);
      store(hn::IfThenElse(hn::RebindMask(kI, wins), all(entry), load(&pixels.entry[at])),
            &pixels.entry[at]);
      farthest = hn::Min(farthest, after);
    }
  }
  band.tileFarthest[strip * band.tileStride + tile] = hn::GetLane(hn::MinOfLanes(kF, farthest));
}

/// Draws a polygon in one strip of tiles, deciding for a vector of tiles at a time whether it is
/// hidden there, takes the whole tile, or needs the test at each pixel. False if it was hidden.
HWY_INLINE bool drawInStrip(Band& band, int strip, const RowSpans& spans, const DepthPlane& plane,
                            int entry) {
  const int top = strip * kTileHeight;
  int outerLeft = spans.left[top];
  int innerLeft = outerLeft;
  int outerRight = spans.right[top];
  int innerRight = outerRight;
  for (int row = top + 1; row < top + kTileHeight; ++row) {
    outerLeft = std::min(outerLeft, spans.left[row]);
    innerLeft = std::max(innerLeft, spans.left[row]);
    outerRight = std::max(outerRight, spans.right[row]);
    innerRight = std::min(innerRight, spans.right[row]);
  }
  // A plane is nearest and farthest at opposite corners of a tile.
  const int nearColumn = plane.perColumn > 0 ? kTileWidth - 1 : 0;
  const int nearRow = plane.perRow > 0 ? kTileHeight - 1 : 0;

  bool shown = false;
  for (int tile = outerLeft / kTileWidth; tile * kTileWidth < outerRight; tile += kLanes) {
    const int at = strip * band.tileStride + tile;
    const Ints x = hn::ShiftLeft<4>(all(tile) + laneNumbers());
    const Floats nearest = nearnessAt(plane, toFloats(x + all(nearColumn)), top + nearRow);
    const Floats oldFarthest = load(&band.tileFarthest[at]);
    const auto open = hn::And(hn::RebindMask(kF, x < all(outerRight)),
                              nearest * all(kWinningMargin) > oldFarthest);
    if (hn::AllFalse(kF, open)) continue;
    shown = true;

    const Floats farthest = nearnessAt(plane, toFloats(x + all(kTileWidth - 1 - nearColumn)),
                                       top + kTileHeight - 1 - nearRow);
    const Floats oldNearest = load(&band.tileNearest[at]);
    const auto covered = hn::AndNot(x < all(innerLeft), x < all(innerRight - kTileWidth + 1));
    const auto taken =
        hn::And(hn::RebindMask(kF, covered), farthest * all(kWinningMargin) > oldNearest);
    store(hn::IfThenElse(hn::RebindMask(kI, taken), all(entry), load(&band.tileOwner[at])),
          &band.tileOwner[at]);
    store(hn::IfThenElse(taken, farthest, oldFarthest), &band.tileFarthest[at]);
    store(hn::IfThenElse(open, hn::Max(nearest, oldNearest), oldNearest), &band.tileNearest[at]);

    for (unsigned bits = bitsOf(kF, hn::AndNot(taken, open)); bits != 0; bits &= bits - 1) {
      drawInTile(band, strip, tile + std::countr_zero(bits), spans, plane, entry);
    }
  }
  return shown;
}

/// A polygon of a few pixels, which is not worth judging tiles for.
struct TinyPolygon {
  static constexpr int kColumns = 8;
  static constexpr int kRows = 4;

  int left;
  int top;
  std::uint32_t pixels;  ///< A bit for each that it covers, row after row from (left, top).
  DepthPlane plane;      ///< Counted from there too.
};

/// It leaves the tiles' farthest bounds as they were, which is safe, since pixels only come nearer.
HWY_INLINE void drawTiny(Band& band, std::uint32_t polygon, const TinyPolygon tiny) {
  const auto entry = static_cast<int>(band.entries.size());
  const int top = tiny.top - band.top;
  bool shown = false;
  for (std::uint32_t bits = tiny.pixels; bits != 0; bits &= bits - 1) {
    const unsigned bit = std::countr_zero(bits);
    const float nearness = tiny.plane.at(bit % TinyPolygon::kColumns, bit / TinyPolygon::kColumns);
    const unsigned x = tiny.left + bit % TinyPolygon::kColumns;
    const unsigned row = top + bit / TinyPolygon::kColumns;
    expandTile(band, row / kTileHeight, x / kTileWidth);
    Band::Tile& pixels = band.tileAt(row / kTileHeight, x / kTileWidth);
    const unsigned at = Band::placeInTile(x, row);
    if (!(nearness * kWinningMargin > pixels.nearness[at])) continue;
    pixels.nearness[at] = nearness;
    pixels.entry[at] = entry;
    float& bound = band.tileNearest[row / kTileHeight * band.tileStride + x / kTileWidth];
    bound = std::max(bound, nearness);
    shown = true;
  }
  if (shown) band.entries.push_back(polygon);
}

/// Brings the farthest bounds up to date after tiny polygons, so that they too hide what is behind.
HWY_INLINE void tightenTiles(Band& band, const ScreenRect& rect) {
  const int lastStrip = (std::min(rect.bottom - band.top, band.rows) - 1) / kTileHeight;
  for (int strip = std::max(rect.top - band.top, 0) / kTileHeight; strip <= lastStrip; ++strip) {
    for (int tile = rect.left / kTileWidth; tile * kTileWidth < rect.right; ++tile) {
      if (band.tileOwner[strip * band.tileStride + tile] != Band::kMixed) continue;
      const auto& nearness = band.tileAt(strip, tile).nearness;
      Floats farthest = load(nearness.data());
      for (std::size_t i = kLanes; i < nearness.size(); i += kLanes)
        farthest = hn::Min(farthest, load(&nearness[i]));
      band.tileFarthest[strip * band.tileStride + tile] = hn::GetLane(hn::MinOfLanes(kF, farthest));
    }
  }
}

HWY_INLINE void drawOpaque(Band& band, std::uint32_t polygon, std::span<const vec2> outline,
                           const ScreenRect& rect, const DepthPlane plane) {
  const int firstStrip = (rect.top - band.top) / kTileHeight;
  const int endStrip = (rect.bottom - band.top + kTileHeight - 1) / kTileHeight;
  RowSpans spans;
  scanConvert(outline, band, firstStrip * kTileHeight, endStrip * kTileHeight, spans);
  const auto entry = static_cast<int>(band.entries.size());
  bool shown = false;
  for (int strip = firstStrip; strip < endStrip; ++strip)
    shown |= drawInStrip(band, strip, spans, plane, entry);
  if (!shown) return;
  if (band.planes.size() <= band.entries.size()) band.planes.resize(2 * band.entries.size());
  band.planes[entry] = plane;
  band.entries.push_back(polygon);
}
