// The span loop as the 1990s ran it: few divides, and additions in between.

/// Fixed point, which leaves 14 bits for the largest texture.
constexpr int kFractionBits = 18;
constexpr double kFixedTexel = 1 << kFractionBits;

/// To the nearest integer. Overflow loses whole repeats of a power-of-two texture, and nothing
/// else.
HWY_INLINE Pixels toFixed(Floats scaled) {
  if constexpr (kLanes == 1) return all(static_cast<Pixel>(std::llrint(hn::GetLane(scaled))));
  const Floats kept = hn::Round(scaled - hn::Round(scaled * all(0x1p-32F)) * all(0x1p32F));
  return hn::BitCast(kU, truncated(hn::IfThenElseZero(kept == kept, kept)));
}

/// A linear piece in fixed point: two additions a pixel.
struct Stepped {
  int anchor;  ///< The pixel that has the coordinates s and t.
  Pixel s, t;
  Pixel stepS, stepT;

  template <class Visit>
  HWY_INLINE void walk(int x0, int x1, const Visit& visit) const {
    const Pixels steps = hn::BitCast(kU, all(x0 - anchor) + laneNumbers());
    Pixels atS = all(s) + steps * all(stepS);
    Pixels atT = all(t) + steps * all(stepT);
    for (int x = x0; x < x1; x += kLanes) {
      visit(x, Fixed<kFractionBits>{hn::BitCast(kI, atS), hn::BitCast(kI, atT)});
      atS = atS + all(stepS * kLanes);
      atT = atT + all(stepT * kLanes);
    }
  }
};

/// Quake's rule: exact at every `length`th pixel from a run's first, and linear between. The last
/// piece ends on the last pixel, so nothing is sampled off the polygon.
class Subdivided {
 public:
  HWY_INLINE Subdivided(const Gradients& g, const Run& run, int length)
      : exact_(g, run), run_(run), length_(length) {}

  /// Calls `visit(from, to, anchor, s, t, stepS, stepT)` for what lies of each piece from x0 up to
  /// x1. `convert` gives the last four their type.
  template <class Convert, class Visit>
  HWY_INLINE void forEachPiece(int x0, int x1, const Convert& convert, const Visit& visit) const {
    const int length = length_;
    int anchor = x0 == run_.x0 ? x0 : x0 - (x0 - run_.x0) % length;
    Coordinates end = exact_.at(toFloats(all(anchor - run_.x0)));
    for (int x = x0; x < x1;) {
      // The divides go first, a piece to a lane, so that no pixel waits for one.
      std::array<hn::TFromV<decltype(convert(end.s))>, 64> s, t, stepS, stepT;
      Ints first = all(anchor - run_.x0) + laneNumbers() * all(length);
      int count = 0;
      for (; count < std::ssize(s) && anchor + count * length < x1; count += kLanes) {
        const Ints next = hn::Min(first + all(length), all(run_.length() - 1));
        const Coordinates start = kLanes == 1 ? end : exact_.at(toFloats(first));
        end = exact_.at(toFloats(next));
        const Floats perStep = hn::AllTrue(kI, next - first == all(length))
                                   ? all(perLength_)
                                   : all(1.0F) / toFloats(hn::Max(next - first, all(1)));
        store(convert(start.s), &s[count]);
        store(convert(start.t), &t[count]);
        store(convert((end.s - start.s) * perStep), &stepS[count]);
        store(convert((end.t - start.t) * perStep), &stepT[count]);
        first = first + all(kLanes * length);
      }
      for (int k = 0; k < count && x < x1; ++k, anchor += length, x = anchor)
        visit(x, std::min(anchor + length, x1), anchor, s[k], t[k], stepS[k], stepT[k]);
    }
  }

  template <class Visit>
  HWY_INLINE void walk(int x0, int x1, const Visit& visit) const {
    forEachPiece(
        x0, x1, [](Floats v) HWY_ATTR { return toFixed(v); },
        [&](int from, int to, auto... piece) HWY_ATTR { Stepped{piece...}.walk(from, to, visit); });
  }

 private:
  Divided exact_;
  Run run_;
  int length_;
  float perLength_ = 1 / static_cast<float>(length_);
};

/// Any other linear piece. Each walk starts afresh, as the rounding of the step adds up.
struct SteppedPiece {
  int anchor;
  vec2 start;
  vec2 step;

  template <class Visit>
  HWY_INLINE void walk(int x0, int x1, const Visit& visit) const {
    const auto fixed = [](float v) HWY_ATTR { return hn::GetLane(toFixed(all(v))); };
    const vec2 first = start + step * static_cast<float>(x0 - anchor);
    Stepped{x0, fixed(first.x), fixed(first.y), fixed(step.x), fixed(step.y)}.walk(x0, x1, visit);
  }
};

HWY_FLATTEN void drawSubdivided(const Gradients& polygon, int length,
                                std::span<const RunPart> parts, const Sampler& sampler,
                                const Framebuffer& target) {
  const Gradients inFixed = polygon.mapped(sampler.toTexels * kFixedTexel);
  spanLoop(parts, sampler, target,
           [&](const RunPart& part) HWY_ATTR { return Subdivided(inFixed, part.whole, length); });
}

HWY_FLATTEN void drawPieces(std::span<const Piece> pieces, const Sampler& sampler,
                            const Framebuffer& target) {
  const glm::mat2 scale(sampler.toTexels * kFixedTexel);
  const vec2 offset = sampler.toTexels[2] * kFixedTexel;
  spanLoop(pieces, sampler, target, [&](const Piece& piece) HWY_ATTR {
    return SteppedPiece{piece.anchor, scale * piece.start + offset, scale * piece.step};
  });
}
