// The last steps for a drawn picture: brightness and colour depth. None changes alpha.
//
// Needs: lanes-inl.hpp, colour-inl.hpp, and `withFetch` from fetch-inl.hpp.
// Provides: the kernels `applyCurve`, `ditherToFiveBits` and `applyPalette`.

/// Replaces each vector of a row with `change(vector)`. Each starts at a multiple of `kLanes`.
template <class Change>
HWY_INLINE void changeRow(std::span<Pixel> row, const Change change) {
  std::size_t x = 0;
  for (; x + kLanes <= row.size(); x += kLanes) store(change(load(&row[x]), x), &row[x]);
  if (x == row.size()) return;
  std::array<Pixel, kLanes> rest{};
  std::copy(row.begin() + x, row.end(), rest.begin());
  store(change(load(rest.data()), x), rest.data());
  std::copy_n(rest.begin(), row.size() - x, row.begin() + x);
}

HWY_FLATTEN void applyCurve(const ByteCurve& curve, std::span<Pixel> row) {
#if HWY_ARCH_X86_64 && HWY_TARGET <= HWY_AVX3
  // The curve fits in four registers, from which a shuffle picks 16 bits: two steps of the curve.
  const auto quarter = [&](int i) HWY_ATTR { return _mm512_loadu_si512(&curve[64 * i]); };
  const auto stepsAt = [a = quarter(0), b = quarter(1), c = quarter(2), d = quarter(3)](
                           __m512i halves, __mmask32 isUpper) HWY_ATTR {
    return _mm512_mask_blend_epi16(isUpper, _mm512_permutex2var_epi16(a, halves, b),
                                   _mm512_permutex2var_epi16(c, halves, d));
  };
  changeRow(row, [&](const Pixels pixels, std::size_t) HWY_ATTR {
    const __m512i v = pixels.raw;
    const __m512i low =
        stepsAt(_mm512_srli_epi16(v, 1), _mm512_movepi16_mask(_mm512_slli_epi16(v, 8)));
    const __m512i high = stepsAt(_mm512_srli_epi16(v, 9), _mm512_movepi16_mask(v));
    // An odd value takes the second of its two steps.
    const __m512i which =
        _mm512_or_si512(_mm512_and_si512(v, _mm512_set1_epi8(1)),
                        _mm512_set4_epi32(0x0E0E0C0C, 0x0A0A0808, 0x06060404, 0x02020000));
    const __m512i redAndBlue = _mm512_mask_shuffle_epi8(v, 0x5555555555555555, low, which);
    return Pixels{_mm512_mask_shuffle_epi8(redAndBlue, 0x2222222222222222, high, which)};
  });
#else
  for (Pixel& p : row)
    p = packPixel(curve[p >> 16U & 255U], curve[p >> 8U & 255U], curve[p & 255U], p >> 24U);
#endif
}

/// Reduces a row to five bits a channel, by an ordered dither with a 4×4 Bayer matrix.
HWY_FLATTEN void ditherToFiveBits(int y, std::span<Pixel> row) {
  // The matrix adds a threshold from 7/255 to 247/255 of a step before the rounding down.
  constexpr std::array<std::array<Pixel, 4>, 4> kBayer{
      {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}}};
  std::array<Pixel, 16> thresholds;
  for (std::size_t x = 0; x < thresholds.size(); ++x)
    thresholds[x] = (kBayer[y % 4][x % 4] * 16 + 7 + 1) * 0x10001;

  changeRow(row, [&](const Pixels pixels, std::size_t x) HWY_ATTR {
    const auto reduced = [threshold =
                              load(&thresholds[x % std::max(4, kLanes)])](Pixels pairs) HWY_ATTR {
      // n / 255 is (n + 1) × 257 / 65536, and the threshold has that 1 in it. Copying the top bits
      // into the bottom ones then takes 31 back to 255.
      const Pixels five = highProducts(multiplyPairs(pairs, broadcast(0x001F001FU)) + threshold,
                                       broadcast(0x01010101U));
      return highProducts(hn::ShiftLeft<8>(five), broadcast(33U * 64 * 0x10001));
    };
    const Pixels green = hn::ShiftLeft<8>(reduced(alphaGreen(pixels))) & broadcast(0xFF00U);
    return (pixels & broadcast(kOpaque)) | green | reduced(redBlue(pixels));
  });
}

HWY_FLATTEN void applyPalette(const Pixel* nearestByCell, std::span<Pixel> row) {
  std::array<Pixel, 256> cells;
  for (std::size_t first = 0; first < row.size(); first += cells.size()) {
    const std::span part = row.subspan(first, std::min(cells.size(), row.size() - first));
    changeRow(part, [&](const Pixels v, std::size_t x) HWY_ATTR {
      store((hn::ShiftRight<6>(v) & broadcast(0x3F000U)) |
                (hn::ShiftRight<4>(v) & broadcast(0xFC0U)) |
                (hn::ShiftRight<2>(v) & broadcast(0x3FU)),
            &cells[x]);
      return v | broadcast(~kOpaque);
    });
    withFetch(nearestByCell, [&](const auto fetch) HWY_ATTR {
      std::size_t x = 0;
      for (; x + kFetchedLanes <= part.size(); x += kFetchedLanes)
        hn::StoreU(hn::LoadU(kFetched, &part[x]) & fetch(&cells[x]), kFetched, &part[x]);
      for (; x < part.size(); ++x) part[x] &= nearestByCell[cells[x]];
    });
  }
}
