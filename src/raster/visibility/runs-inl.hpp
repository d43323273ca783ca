// From a band's polygon numbers to runs of visible pixels.

/// Collects the places at which the entry changes along one row.
struct RunStarts {
  int* columns;
  int* entries;
  int count = 0;
  int last = Band::kMixed;  ///< The entry of the pixel before; at first none.

  HWY_INLINE void addUniform(int x, int entry) {
    columns[count] = x;
    entries[count] = entry;
    count += std::exchange(last, entry) != entry;
  }

  HWY_INLINE void addTileRow(int x, const int* pixels) {
    // The load from before the first pixel stays within the tile, whose depths come first.
    if constexpr (kLanes == kTileWidth) {
      // Only AVX-512 can compress a vector in one instruction.
      const Ints here = load(pixels);
      const auto changes = here != hn::IfThenElse(hn::FirstN(kI, 1), all(last), load(pixels - 1));
      store(hn::Compress(all(x) + laneNumbers(), changes), columns + count);
      store(hn::Compress(here, changes), entries + count);
      count += static_cast<int>(hn::CountTrue(kI, changes));
    } else {
      unsigned bits = 0;
      for (int i = 0; i < kTileWidth; i += kLanes)
        bits |= bitsOf(kI, load(pixels + i) != load(pixels + i - 1)) << i;
      for (bits = (bits & ~1U) | (pixels[0] != last); bits != 0; bits &= bits - 1, ++count) {
        columns[count] = x + std::countr_zero(bits);
        entries[count] = pixels[std::countr_zero(bits)];
      }
    }
    last = pixels[kTileWidth - 1];
  }
};

HWY_INLINE void findRuns(Band& band) {
  for (int strip = 0; strip * kTileHeight < band.rows; ++strip) {
    std::array<RunStarts, kTileHeight> rows;
    for (int row = 0; row < kTileHeight; ++row) {
      RowOfRuns& starts = band.starts[strip * kTileHeight + row];
      rows[row] = {starts.columns.data(), starts.entries.data()};
    }
    const int* owners = &band.tileOwner[strip * band.tileStride];
    for (int tile = 0, before = Band::kMixed; tile < band.tilesAcross; before = owners[tile++]) {
      if (const int owner = owners[tile]; owner == Band::kMixed) {
        const Band::Tile& pixels = band.tileAt(strip, tile);
        for (int row = 0; row < kTileHeight; ++row)
          rows[row].addTileRow(tile * kTileWidth, &pixels.entry[row * kTileWidth]);
      } else if (owner != before) {
        for (RunStarts& row : rows) row.addUniform(tile * kTileWidth, owner);
      }
    }
    for (int row = 0; row < kTileHeight; ++row) {
      int count = rows[row].count;
      while (rows[row].columns[count - 1] >= band.width) --count;
      rows[row].columns[count] = band.width;
      band.starts[strip * kTileHeight + row].count = count;
    }
  }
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
    const int start = spans.left[row];
    const int end = std::min(spans.right[row], band.width);
    RunCollector collector({band.top + row, start, end}, band.runs);
    for (int x = start / kLanes * kLanes; x < end; x += kLanes) {
      makeMixed(band, row / kTileHeight, x / kTileWidth);
      const Ints column = all(x) + laneNumbers();
      const auto wins = nearnessAt(overlay.plane, toFloats(column), row) * margin >
                        load(&band.nearnessAt(x, row));
      collector.add(x, bitsOf(kF, hn::And(wins, inSpan(column, start, end))));
    }
  }
}

void writeDepth(const DepthPlane& given, std::span<const Run> covered, Band& band) {
  const DepthPlane plane = given;
  for (const Run run : covered) {
    for (int x = run.x0 / kLanes * kLanes; x < run.x1; x += kLanes) {
      const Ints column = all(x) + laneNumbers();
      float* const nearness = &band.nearnessAt(x, run.y - band.top);
      store(hn::IfThenElse(inSpan(column, run.x0, run.x1),
                           nearnessAt(plane, toFloats(column), run.y - band.top), load(nearness)),
            nearness);
    }
  }
}
