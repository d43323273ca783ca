// From a band's polygon numbers to runs of visible pixels.

/// Notes each of a vector of pixels, from x, that differs from the one before it.
HWY_INLINE int noteChanges(const int* pixels, int x, int* starts, int* owners, int count) {
  const Ints entries = load(pixels + x);
  const auto changes = entries != load(pixels + x - 1);
  // Only AVX-512 can compress a vector in one instruction.
  if constexpr (kLanes == 16) {
    store(hn::Compress(all(x) + laneNumbers(), changes), starts + count);
    store(hn::Compress(entries, changes), owners + count);
    return count + static_cast<int>(hn::CountTrue(kI, changes));
  }
  for (unsigned bits = bitsOf(kI, changes); bits != 0; bits &= bits - 1, ++count) {
    starts[count] = x + std::countr_zero(bits);
    owners[count] = pixels[starts[count]];
  }
  return count;
}

/// Lists the tiles of a strip in which a run may start: the mixed ones, and those that follow a
/// different owner. Sets the pixels that a search of these reads but that were never written.
HWY_INLINE void findBusyTiles(Band& band, int strip) {
  const int* owners = &band.tileOwner[strip * band.tileStride];
  const int stride = band.stride;
  band.busyTiles.clear();
  int before = Band::kMixed;
  for (int tile = 0; tile < band.tilesAcross; before = owners[tile++]) {
    const int owner = owners[tile];
    if (owner == before && owner != Band::kMixed) continue;
    band.busyTiles.push_back(tile);
    int* pixels = band.entryRow(strip * kTileHeight) + tile * kTileWidth;
    for (int row = 0; row < kTileHeight && before != Band::kMixed; ++row) {
      pixels[row * stride - 1] = before;
    }
    for (int row = 0; row < kTileHeight && owner != Band::kMixed; ++row) {
      for (int x = 0; x < kTileWidth; x += kLanes) store(all(owner), pixels + row * stride + x);
    }
  }
}

HWY_INLINE void findRuns(Band& band) {
  int* const starts = band.runStarts.data();
  int* const owners = band.runEntries.data();
  Band::FoundRun* found = band.found.data();
  const int width = band.width;
  for (int row = 0; row < band.rows; ++row) {
    if (row % kTileHeight == 0) findBusyTiles(band, row / kTileHeight);
    const int* pixels = band.entryRow(row);
    int count = 0;
    for (const int tile : band.busyTiles) {
      for (int x = tile * kTileWidth; x < (tile + 1) * kTileWidth; x += kLanes) {
        count = noteChanges(pixels, x, starts, owners, count);
      }
    }
    while (starts[count - 1] >= width) --count;
    starts[count] = width;
    const int y = band.top + row;
    for (int i = 0; i < count; ++i) *found++ = {owners[i], {y, starts[i], starts[i + 1]}};
  }
  band.foundCount = found - band.found.data();
}

void findOverlayRuns(const Band::Overlay& overlay, Band& band) {
  band.runs.clear();
  if (isHidden(band, overlay.rect, overlay.plane.nearest)) return;
  RowSpans spans;
  const int firstRow = overlay.rect.top - band.top;
  const int endRow = overlay.rect.bottom - band.top;
  scanConvert({&band.overlayPoints[overlay.firstPoint], overlay.pointCount}, band, firstRow, endRow,
              spans);
  // Here the margin favours the newcomer, so that a decal shows in the plane of its wall.
  const Floats margin = all(1 / kWinningMargin);
  for (int row = firstRow; row < endRow; ++row) {
    const int end = std::min(spans.right[row], band.width);
    for (int tile = spans.left[row] / kTileWidth; tile * kTileWidth < end; ++tile) {
      expandTile(band, row / kTileHeight, tile);
    }
    const float* nearnesses = &band.pixelNearness[row * band.stride];
    unsigned open = 0;
    for (int x = spans.left[row]; x <= end; x += kLanes) {
      const Ints column = all(x) + laneNumbers();
      const auto wins =
          nearnessAt(overlay.plane, toFloats(column), row) * margin > load(nearnesses + x);
      const unsigned shown = bitsOf(kF, hn::And(wins, hn::RebindMask(kF, column < all(end))));
      const unsigned changes = (shown ^ (shown << 1U | open)) & ((1U << kLanes) - 1);
      for (unsigned bits = changes; bits != 0; bits &= bits - 1, open ^= 1U) {
        const int at = x + std::countr_zero(bits);
        if (open == 0) band.runs.push_back({band.top + row, at, at});
        band.runs.back().x1 = at;
      }
    }
  }
}
