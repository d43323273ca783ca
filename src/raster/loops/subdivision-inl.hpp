// The span loop as the 1990s ran it: few divides, and fixed-point additions in between. The plain
// versions are textbook/subdivided.cpp, textbook/affine.cpp and textbook/adaptive.cpp.
//
// Needs: lanes-inl.hpp, `Fixed` and `Coordinates` from wrap-inl.hpp, and `PerspectiveInterpolator`
// and `spanLoop` from span_loop-inl.hpp.
// Provides: `SubspanSteps`, `SubdividingInterpolator`, and the kernels `drawSubdivided` and
// `drawSubspans`.

/// Coordinates are stepped in 14.18 fixed point, as the largest texture needs 14 bits. They are
/// unsigned, so overflow loses whole repeats of a power-of-two texture, and nothing else.
constexpr int kFractionBits = 18;
constexpr double kFixedTexel = 1 << kFractionBits;

/// Rounds to the nearest whole number modulo 2³², so that a coordinate too large for fixed point
/// wraps round and does not saturate.
HWY_INLINE Pixels roundedTo32Bits(Floats v) {
  if constexpr (kLanes == 1)
    return broadcast(static_cast<std::uint32_t>(std::llrint(hn::GetLane(v))));
  const Floats kept = hn::Round(v - hn::Round(v * broadcast(0x1p-32F)) * broadcast(0x1p32F));
  return hn::BitCast(kU, truncated(hn::IfThenZeroElse(hn::IsNaN(kept), kept)));
}

/// The coordinates along one subspan, as a start and a step a pixel, in floats or in fixed point.
template <class Number>
struct SubspanSteps {
  int anchor;  ///< The pixel that has the coordinates s and t.
  Number s, t;
  Number stepS, stepT;
};

/// Calls `visit(x, coordinates)` for each vector of pixels from x0 up to x1. Stepping from one
/// vector to the next takes two additions and no divide.
template <class Visit>
HWY_INLINE void stepAlong(const SubspanSteps<std::uint32_t>& subspan, int x0, int x1,
                          const Visit& visit) {
  const Pixels steps = hn::BitCast(kU, broadcast(x0 - subspan.anchor) + laneNumbers());
  Pixels s = broadcast(subspan.s) + steps * broadcast(subspan.stepS);
  Pixels t = broadcast(subspan.t) + steps * broadcast(subspan.stepT);
  for (int x = x0; x < x1; x += kLanes) {
    visit(x, Fixed<kFractionBits>{hn::BitCast(kI, s), hn::BitCast(kI, t)});
    s = s + broadcast(subspan.stepS * kLanes);
    t = t + broadcast(subspan.stepT * kLanes);
  }
}

/// Span subdivision, by Quake's rule: exact at every `length`th pixel from a span's first, and
/// linear between. The last subspan ends on the last pixel, so nothing is sampled off the polygon.
class SubdividingInterpolator {
 public:
  HWY_INLINE SubdividingInterpolator(const Gradients& g, const Span& span, int length)
      : exact_(g, span), span_(span), length_(length) {}

  template <class Visit>
  HWY_INLINE void walk(int x0, int x1, const Visit& visit) const {
    forEachSubspan<std::uint32_t>(x0, x1, [&](const auto& subspan, int from, int to) HWY_ATTR {
      stepAlong(subspan, from, to, visit);
    });
  }

  /// Calls `visit(subspan, from, to)` for the part of each subspan that lies from x0 up to x1.
  template <class Number, class Visit>
  HWY_INLINE void forEachSubspan(int x0, int x1, const Visit& visit) const {
    int anchor = x0 == span_.x0 ? x0 : x0 - (x0 - span_.x0) % length_;
    while (anchor < x1) {
      SubspansAhead<Number> ahead;
      const int count = divideAhead(anchor, x1, ahead);
      for (int k = 0; k < count && anchor < x1; ++k, anchor += length_) {
        visit(SubspanSteps<Number>{anchor, ahead.s[k], ahead.t[k], ahead.stepS[k], ahead.stepT[k]},
              std::max(anchor, x0), std::min(anchor + length_, x1));
      }
    }
  }

 private:
  /// The most subspans that are found at a time. It must be a whole number of vectors.
  static constexpr int kAhead = 64;

  /// The starts and steps of consecutive subspans.
  template <class Number>
  struct SubspansAhead {
    std::array<Number, kAhead> s, t, stepS, stepT;
  };

  static HWY_INLINE void keep(Floats v, float* to) { store(v, to); }
  static HWY_INLINE void keep(Floats v, std::uint32_t* to) { store(roundedTo32Bits(v), to); }

  /// Finds the next subspans, one to a lane, and returns their number. As in Quake, the divides go
  /// ahead of the pixels, so that none waits for one.
  template <class Number>
  HWY_INLINE int divideAhead(int anchor, int x1, SubspansAhead<Number>& ahead) const {
    Ints first = broadcast(anchor - span_.x0) + laneNumbers() * broadcast(length_);
    Coordinates end = exact_.at(toFloats(first));
    int count = 0;
    for (; count < kAhead && anchor + count * length_ < x1; count += kLanes) {
      const Ints next = hn::Min(first + broadcast(length_), broadcast(span_.length() - 1));
      // With one lane, a subspan starts where the one before ended.
      const Coordinates start = kLanes == 1 ? end : exact_.at(toFloats(first));
      end = exact_.at(toFloats(next));
      // Only a span's last subspan is shorter, so the others need no divide by their length.
      const Floats perStep = hn::AllTrue(kI, next - first == broadcast(length_))
                                 ? broadcast(perLength_)
                                 : broadcast(1.0F) / toFloats(hn::Max(next - first, broadcast(1)));
      keep(start.s, &ahead.s[count]);
      keep(start.t, &ahead.t[count]);
      keep((end.s - start.s) * perStep, &ahead.stepS[count]);
      keep((end.t - start.t) * perStep, &ahead.stepT[count]);
      first = first + broadcast(kLanes * length_);
    }
    return count;
  }

  PerspectiveInterpolator exact_;
  Span span_;
  int length_;
  float perLength_ = 1 / static_cast<float>(length_);
};

/// Steps along one affine or adaptive subspan in fixed point. Each walk starts afresh from the
/// floats, as the step's rounding error adds up.
struct SubspanInterpolator {
  int anchor;
  vec2 start;
  vec2 step;

  template <class Visit>
  HWY_INLINE void walk(int x0, int x1, const Visit& visit) const {
    const auto whole = [](float v) HWY_ATTR { return hn::GetLane(roundedTo32Bits(broadcast(v))); };
    const vec2 first = start + step * static_cast<float>(x0 - anchor);
    stepAlong({x0, whole(first.x), whole(first.y), whole(step.x), whole(step.y)}, x0, x1, visit);
  }
};

HWY_FLATTEN void drawSubdivided(const Gradients& polygon, int length,
                                std::span<const SpanPart> parts, const SamplerState& sampler,
                                const SpanTarget& target) {
  const Gradients inFixed = polygon.mapped(sampler.toTexels * kFixedTexel);
  spanLoop(parts, sampler, target, [&](const SpanPart& part) HWY_ATTR {
    return SubdividingInterpolator(inFixed, part.whole, length);
  });
}

HWY_FLATTEN void drawSubspans(std::span<const Subspan> subspans, const SamplerState& sampler,
                              const SpanTarget& target) {
  const glm::mat2 scale(sampler.toTexels * kFixedTexel);
  const vec2 offset = sampler.toTexels[2] * kFixedTexel;
  spanLoop(subspans, sampler, target, [&](const Subspan& subspan) HWY_ATTR {
    return SubspanInterpolator{subspan.anchor, scale * subspan.start + offset,
                               scale * subspan.step};
  });
}
