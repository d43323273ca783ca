// Hidden surfaces: which polygon is nearest at each pixel of a band.

/// The depth test, pixel by pixel, in one mixed tile.
HWY_INLINE void drawInTile(Band::Tile& pixels, int strip, int tile, const RowSpans& spans,
                           const DepthPlane& plane, int entry) {
  for (int x = 0; x < kTileWidth; x += kLanes) {
    const Ints column = all(tile * kTileWidth + x) + laneNumbers();
    for (int i = 0; i < kTileHeight; ++i) {
      const int row = strip * kTileHeight + i;
      const int at = i * kTileWidth + x;
      const auto outside = (column - all(spans.left[row])) | (all(spans.right[row] - 1) - column);
      // The sign bit makes a pixel that is not covered lose.
      const Floats nearness =
          hn::Or(nearnessAt(plane, toFloats(column), row), hn::BitCast(kF, outside & all(INT_MIN)));
      const Floats before = load(&pixels.nearness[at]);
      const auto wins = nearness * all(kWinningMargin) > before;
      store(hn::IfThenElse(wins, nearness, before), &pixels.nearness[at]);
      store(hn::IfThenElse(hn::RebindMask(kI, wins), all(entry), load(&pixels.entry[at])),
            &pixels.entry[at]);
    }
  }
}

/// The least and the greatest of a value over the rows of a strip.
HWY_INLINE std::pair<int, int> rangeOf(const int* rows) {
  constexpr hn::CappedTag<int, kTileHeight> kRows;
  auto least = hn::LoadU(kRows, rows);
  auto greatest = least;
  for (std::size_t i = hn::MaxLanes(kRows); i < kTileHeight; i += hn::MaxLanes(kRows)) {
    least = hn::Min(least, hn::LoadU(kRows, rows + i));
    greatest = hn::Max(greatest, hn::LoadU(kRows, rows + i));
  }
  return {hn::GetLane(hn::MinOfLanes(kRows, least)), hn::GetLane(hn::MaxOfLanes(kRows, greatest))};
}

/// Draws a polygon in one strip of tiles, deciding for a vector of tiles at a time whether it is
/// hidden there, takes the whole tile, or needs the test at each pixel. False if it was hidden.
HWY_INLINE bool drawInStrip(Band& band, int strip, const RowSpans& spans, const DepthPlane& plane,
                            int entry) {
  const int top = strip * kTileHeight;
  const auto [outerLeft, innerLeft] = rangeOf(spans.left + top);
  const auto [innerRight, outerRight] = rangeOf(spans.right + top);
  // A plane is nearest and farthest at opposite corners of a tile.
  const int nearColumn = plane.perColumn > 0 ? kTileWidth - 1 : 0;
  const int nearRow = plane.perRow > 0 ? kTileHeight - 1 : 0;

  bool shown = false;
  // Most are so narrow that a vector of tiles would be wasted.
  if (outerRight - outerLeft < 3 * kTileWidth) {
    for (int tile = outerLeft / kTileWidth; tile * kTileWidth < outerRight; ++tile) {
      if (!(plane.at(tile * kTileWidth + nearColumn, top + nearRow) * kWinningMargin >
            band.tileFarthest[strip * band.tileStride + tile]))
        continue;
      drawInTile(changeTile(band, strip, tile), strip, tile, spans, plane, entry);
      shown = true;
    }
    return shown;
  }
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
    store(hn::IfThenElse(taken, nearest, oldNearest), &band.tileNearest[at]);

    for (unsigned bits = bitsOf(kF, hn::AndNot(taken, open)); bits != 0; bits &= bits - 1) {
      const int shared = tile + std::countr_zero(bits);
      drawInTile(changeTile(band, strip, shared), strip, shared, spans, plane, entry);
    }
  }
  return shown;
}

/// A polygon of a few pixels, which is not worth judging tiles for.
struct TinyPolygon {
  static constexpr int kSide = 8;

  int left;
  int top;
  std::uint64_t pixels;  ///< A bit for each that it covers, row after row from (left, top).
  DepthPlane plane;      ///< Counted from there too.
};

HWY_INLINE void drawTiny(Band& band, std::uint32_t polygon, const TinyPolygon tiny) {
  const auto entry = static_cast<int>(band.entries.size());
  const int top = tiny.top - band.top;

  bool shown = false;
  for (std::uint64_t bits = tiny.pixels; bits != 0; bits &= bits - 1) {
    const unsigned bit = std::countr_zero(bits);
    const float nearness = tiny.plane.at(bit % TinyPolygon::kSide, bit / TinyPolygon::kSide);
    const unsigned x = tiny.left + bit % TinyPolygon::kSide;
    const unsigned row = top + bit / TinyPolygon::kSide;
    Band::Tile& pixels = changeTile(band, row / kTileHeight, x / kTileWidth);
    const unsigned at = Band::placeInTile(x, row);
    if (!(nearness * kWinningMargin > pixels.nearness[at])) continue;
    pixels.nearness[at] = nearness;
    pixels.entry[at] = entry;
    shown = true;
  }
  if (shown) band.entries.push_back(polygon);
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
