// From texture coordinates to texels: wrapping and filtering.

/// Keeps a column or row inside a texture by stopping at its edge,
struct Clamped {
  Ints last;
  HWY_INLINE explicit Clamped(int size, Wrap) : last(all(size - 1)) {}
  HWY_INLINE Ints operator()(Ints i) const { return clamped(i, all(0), last); }
};

/// by a mask, if its size is a power of two,
struct Masked {
  Ints last;
  HWY_INLINE explicit Masked(int size, Wrap) : last(all(size - 1)) {}
  HWY_INLINE Ints operator()(Ints i) const { return i & last; }
};

/// not at all, if it has a border to take the rounding,
struct Bordered {
  HWY_INLINE explicit Bordered(int, Wrap) {}
  HWY_INLINE Ints operator()(Ints i) const { return i; }
};

/// or in any way at any size.
struct AnyWrap {
  int size;
  int period;
  float perPeriod;
  HWY_INLINE AnyWrap(int texels, Wrap wrap)
      : size(texels),
        period(wrap == Wrap::Mirror ? 2 * size : size),
        perPeriod(wrap == Wrap::Clamp ? 0 : 1 / static_cast<float>(period)) {}
  HWY_INLINE Ints operator()(Ints i) const {
    const Floats at = toFloats(i);
    const Floats repeats = toFloats(floorToInts((at + all(0.5F)) * all(perPeriod)));
    i = truncated(at - repeats * all(static_cast<float>(period)));
    if (period != size) i = hn::Min(i, all(period - 1) - i);
    return clamped(i, all(0), all(size - 1));
  }
};

/// The texels at some places, and those that follow them. Each two come in one load.
HWY_INLINE std::array<Pixels, 2> loadPairs(const Pixel* texels, Pixels places) {
#if HWY_TARGET == HWY_SCALAR
  return {all(texels[places.raw]), all(texels[places.raw + 1])};
#else
  std::uint32_t at[kLanes];
  store(places, at);
  const auto half = [&](int from) HWY_ATTR {
    return hn::BitCast(
        kU, fromEach(hn::Repartition<std::uint64_t, decltype(kU)>(), [&](int lane) HWY_ATTR {
          std::uint64_t pair = 0;
          std::memcpy(&pair, texels + at[from + lane], sizeof pair);
          return pair;
        }));
  };
  const Pixels low = half(0);
  const Pixels high = half(kLanes / 2);
  return {hn::ConcatEven(kU, high, low), hn::ConcatOdd(kU, high, low)};
#endif
}

struct Coordinates {
  Floats s;
  Floats t;
};

/// Texture coordinates as whole numbers of 1/2^Bits texels.
template <int Bits>
struct Fixed {
  Ints s;
  Ints t;
};

template <Filter F, class Wrapping>
class Filtered {
 public:
  /// The bilinear filter mixes four texels, and so gives colours for places.
  static constexpr bool kGivesPlaces = F != Filter::Bilinear;

  HWY_INLINE Filtered(const TexelGrid& grid, Wrap wrapS, Wrap wrapT)
      : grid_(grid), wrapS_(grid.width, wrapS), wrapT_(grid.height, wrapT) {}

  /// The places in `source()` of the texels for some pixels, whose `parity` is (x & 1) + 2 (y & 1).
  template <int Bits>
  HWY_INLINE Pixels locate(const Fixed<Bits>& point, [[maybe_unused]] Ints parity) const {
    if constexpr (F == Filter::Nearest) {
      return placeOf(wrapS_(hn::ShiftRight<Bits>(point.s)), wrapT_(hn::ShiftRight<Bits>(point.t)));
    } else {
      const Ints s = hn::ShiftRight<Bits - 8>(point.s);
      const Ints t = hn::ShiftRight<Bits - 8>(point.t);
      return F == Filter::Dither ? dithered(s, t, parity) : bilinear(s, t);
    }
  }

  HWY_INLINE Pixels locate(const Coordinates& at, Ints parity) const {
    if constexpr (F == Filter::Nearest) return locate(Fixed<0>{whole(at.s), whole(at.t)}, parity);
    return locate(Fixed<8>{whole(at.s * all(256.0F)), whole(at.t * all(256.0F))}, parity);
  }

  /// Null if `locate` gives colours.
  HWY_INLINE const Pixel* source() const { return kGivesPlaces ? grid_.texels : nullptr; }

 private:
  static constexpr bool kBordered = std::is_same_v<Wrapping, Bordered>;

  static HWY_INLINE Ints whole(Floats v) {
    // Nothing lies below zero, or all there is clamped alike, so the cheaper rounding will do.
    if constexpr (kBordered || std::is_same_v<Wrapping, Clamped>) return truncated(v);
    return floorToInts(v);
  }

  HWY_INLINE Pixels placeOf(Ints column, Ints row) const {
    const Pixels place = hn::BitCast(kU, row * width_ + column);
    // Seen edge on, a polygon's pixels can be anywhere in its plane. Any texel will do for those.
    if (!kBordered) return place;
    if constexpr (kLanes == 1) {
      if (HWY_LIKELY(hn::GetLane(place) <= lastPlace_)) return place;
      // Keeps this a branch, which unlike a conditional move does not hold up the fetch.
      std::atomic_signal_fence(std::memory_order_seq_cst);
    }
    return hn::Min(place, all(lastPlace_));
  }

  /// Each pixel of a 2×2 block is moved by its own fraction of a texel, so that one fetch a pixel
  /// averages out to the bilinear weights. In quarters, s moves by 0 3 / 2 1 and t by 1 0 / 3 2.
  HWY_INLINE Pixels dithered(Ints s, Ints t, Ints parity) const {
    const Ints x = parity & all(1);
    const Ints y = hn::ShiftRight<1>(parity);
    const Ints differ = x ^ y;
    const Ints moveS = hn::ShiftLeft<6>(differ + differ + x) - all(96);
    const Ints moveT = hn::ShiftLeft<6>(y + y + (x ^ all(1))) - all(96);
    return placeOf(wrapS_(hn::ShiftRight<8>(s + moveS)), wrapT_(hn::ShiftRight<8>(t + moveT)));
  }

  HWY_INLINE Pixels bilinear(Ints s, Ints t) const {
    // Texel centres lie at the halves.
    s = s - all(128);
    t = t - all(128);
    const Ints left = wrapS_(hn::ShiftRight<8>(s));
    const Ints right = wrapS_(hn::ShiftRight<8>(s) + all(1));
    const Ints top = wrapT_(hn::ShiftRight<8>(t));
    const Ints bottom = wrapT_(hn::ShiftRight<8>(t) + all(1));
    const Pixels across = hn::BitCast(kU, s & all(255));
    const Pixels down = hn::BitCast(kU, t & all(255));

    // Neighbouring pixels mostly need only three rows of texels, a vector wide, which can be loaded
    // whole and shuffled. Columns and rows run one way along a run, so the least is at one end.
    if constexpr (kLanes >= 8) {
      const int x = hn::GetLane(hn::Min(left, hn::Reverse(kI, left)));
      const int y = hn::GetLane(hn::Min(top, hn::Reverse(kI, top)));
      const Ints outside = (((left - all(x)) | (right - all(x))) & all(-kLanes)) |
                           ((top - all(y)) & all(-2)) | (bottom - top - all(1));
      const Pixel first = static_cast<Pixel>(y) * grid_.width + x;
      if (hn::AllTrue(kI, outside == all(0)) && first < windowsEnd_) {
        const Pixel* const row = grid_.texels + first;
        const std::array rows{load(row), load(row + grid_.width), load(row + 2 * grid_.width)};
        const auto pick = [&](int below, Ints column) HWY_ATTR {
          const auto lanes = hn::IndicesFromVec(kU, column - all(x));
          return hn::IfThenElse(hn::RebindMask(kU, top == all(y)),
                                hn::TableLookupLanes(rows[below], lanes),
                                hn::TableLookupLanes(rows[below + 1], lanes));
        };
        return mixFour({pick(0, left), pick(0, right), pick(1, left), pick(1, right)}, across,
                       down);
      }
    }
    const auto above = loadPairs(grid_.texels, placeOf(left, top));
    const auto below = kBordered ? loadPairs(grid_.texels + grid_.width, placeOf(left, top))
                                 : loadPairs(grid_.texels, placeOf(left, bottom));
    std::array corners{above[0], above[1], below[0], below[1]};
    // Where the texture wraps.
    if (HWY_UNLIKELY(!kBordered && !hn::AllTrue(kI, right == left + all(1)))) {
      corners[1] = loadEach(kU, grid_.texels, placeOf(right, top));
      corners[3] = loadEach(kU, grid_.texels, placeOf(right, bottom));
    }
    return mixFour(corners, across, down);
  }

  TexelGrid grid_;
  Ints width_ = all(grid_.width);
  /// The bilinear filter reads the row below a place too.
  Pixel lastPlace_ = grid_.width * (grid_.height - (F == Filter::Bilinear ? 1 : 0)) - 1;
  Pixel windowsEnd_ = std::max(grid_.width * (grid_.height - 2) - kLanes, 0);
  Wrapping wrapS_;
  Wrapping wrapT_;
};

/// Calls `loop(texture)` with the `Filtered` type that suits a sampler, so that the loop is
/// compiled once for each and chooses nothing as it runs.
template <class Wrapping, class Loop>
HWY_INLINE void withFilter(const Sampler& sampler, const Loop& loop) {
  switch (sampler.filter) {
    case Filter::Nearest:
      return loop(Filtered<Filter::Nearest, Wrapping>(sampler.grid, sampler.wrapS, sampler.wrapT));
    case Filter::Dither:
      return loop(Filtered<Filter::Dither, Wrapping>(sampler.grid, sampler.wrapS, sampler.wrapT));
    case Filter::Bilinear:
      return loop(Filtered<Filter::Bilinear, Wrapping>(sampler.grid, sampler.wrapS, sampler.wrapT));
  }
}

template <class Loop>
HWY_INLINE void withSimpleTexture(const Sampler& sampler, const Loop& loop) {
  if (sampler.wrapS == Wrap::Clamp) return withFilter<Clamped>(sampler, loop);
  withFilter<Masked>(sampler, loop);
}

template <class Loop>
HWY_INLINE void withSpanTexture(const Sampler& sampler, const Loop& loop) {
  if (sampler.bordered) return withFilter<Bordered>(sampler, loop);
  withSimpleTexture(sampler, loop);
}

template <class Loop>
HWY_INLINE void withTexture(const Sampler& sampler, const Loop& loop) {
  if (sampler.wrapsSimply()) return withSimpleTexture(sampler, loop);
  withFilter<AnyWrap>(sampler, loop);
}
