// Scan conversion: from a convex outline to the pixels that it covers on each row.

/// Row r of the band is covered for left[r] ≤ x < right[r].
struct RowSpans {
  alignas(64) int left[Band::kRows];
  alignas(64) int right[Band::kRows];
};

/// The first pixel whose centre is at or past a position. Using it for both ends of a span, and
/// of an edge, is the top-left rule: a centre on a shared edge belongs to exactly one side.
HWY_INLINE Ints firstPixelFrom(Floats position) {
  return all(0) - floorToInts(all(0.5F) - position);
}

/// Fills `spans` for rows `firstRow` up to `endRow` of the band, a vector of rows at a time.
/// A row that the outline misses gets left > right.
HWY_INLINE void scanConvert(std::span<const vec2> outline, const Band& band, int firstRow,
                            int endRow, RowSpans& spans) {
  const Floats pastRight = all(static_cast<float>(band.tilesAcross * Band::kTileWidth));
  for (int row = firstRow / kLanes * kLanes; row < endRow; row += kLanes) {
    const float firstCentre = static_cast<float>(band.top + row) + 0.5F;
    const Floats y = all(firstCentre) + toFloats(laneNumbers());
    Floats left = pastRight;
    Floats right = all(0.0F);
    const vec2* from = &outline.back();
    for (const vec2& to : outline) {
      // Always from the top down, so that both polygons of a shared edge round it alike.
      const bool down = from->y < to.y;
      const vec2& upper = down ? *from : to;
      const vec2& lower = down ? to : *from;
      from = &to;
      if (kLanes < 8 && (lower.y <= firstCentre || upper.y > firstCentre + (kLanes - 1))) continue;
      const auto crosses = hn::And(y >= all(upper.y), y < all(lower.y));
      const Floats x =
          all(upper.x) + (y - all(upper.y)) * all(lower.x - upper.x) / all(lower.y - upper.y);
      left = hn::IfThenElse(crosses, hn::Min(left, x), left);
      right = hn::IfThenElse(crosses, hn::Max(right, x), right);
    }
    store(firstPixelFrom(hn::Max(left, all(0.0F))), spans.left + row);
    store(firstPixelFrom(hn::Min(right, pastRight)), spans.right + row);
  }
}
