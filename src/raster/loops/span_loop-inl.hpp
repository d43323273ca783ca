// The span loop: from a run of pixels to their texels. Where a material needs more than a texel,
// steps-inl.hpp takes its coordinates from the same `Divided`.

/// Exact mapping along a run. a, b and c are linear on the screen; s and t are their ratios.
class Divided {
 public:
  HWY_INLINE Divided(const Gradients& g, const Run& run)
      // The first pixel in doubles, as c is the small difference of large terms near the horizon.
      : first_(dot(g.H, run.centreOf(run.x0)), dot(g.I, run.centreOf(run.x0)),
               dot(g.J, run.centreOf(run.x0))),
        perPixel_(g.H.x, g.I.x, g.J.x) {}

  /// (s, t) at `i` pixels into the run.
  HWY_INLINE Coordinates at(Floats i) const {
    const Floats a = all(first_.x) + i * all(perPixel_.x);
    const Floats b = all(first_.y) + i * all(perPixel_.y);
    const Floats c = all(first_.z) + i * all(perPixel_.z);
    const Floats overC = all(1.0F) / c;  // the perspective divide
    return {a * overC, b * overC};       // s = a / c, t = b / c
  }

  HWY_INLINE Coordinates next() {
    const Coordinates here = at(i_);
    i_ = i_ + all(static_cast<float>(kLanes));
    return here;
  }

 private:
  vec3 first_;
  vec3 perPixel_;
  Floats i_ = toFloats(laneNumbers());
};

/// A linear piece, stepped in 16.16 fixed point as in the 1990s: two additions a pixel.
class Stepped {
 public:
  /// The rounding of the step adds up, so longer pieces start afresh.
  static constexpr int kLongest = 128;

  HWY_INLINE Stepped(const vec2& start, const vec2& step)
      : s_(fixed(start.x) + fixed(step.x) * hn::BitCast(kU, laneNumbers())),
        t_(fixed(start.y) + fixed(step.y) * hn::BitCast(kU, laneNumbers())),
        stepS_(fixed(step.x) * all(unsigned{kLanes})),
        stepT_(fixed(step.y) * all(unsigned{kLanes})) {}

  HWY_INLINE Fixed<16> next() {
    const Fixed<16> point{hn::BitCast(kI, s_), hn::BitCast(kI, t_)};
    s_ = s_ + stepS_;
    t_ = t_ + stepT_;
    return point;
  }

 private:
  /// Overflow loses whole repeats of a power-of-two texture, and nothing else.
  static HWY_INLINE Pixels fixed(float texels) {
    return all(static_cast<std::uint32_t>(std::llrint(texels * 65536)));
  }

  Pixels s_;
  Pixels t_;
  Pixels stepS_;
  Pixels stepT_;
};

/// Textures runs in two passes. The first finds each pixel's texel, all in vectors. The second
/// fetches them, and never waits for a divide. Together they are faster than one loop.
template <class Texels>
class SpanLoop {
 public:
  HWY_INLINE SpanLoop(const Texels& texels, const Framebuffer& target, FetchQueue& queue)
      : texels_(texels), target_(target), queue_(queue) {}

  template <class Mapper>
  HWY_INLINE void draw(const Run run, Mapper mapper) {
    for (int x = run.x0; x < run.x1; x += FetchQueue::kLongestRun) {
      locate({run.y, x, std::min(x + FetchQueue::kLongestRun, run.x1)}, mapper);
      if (queue_.isFull()) finish();
    }
  }

  HWY_INLINE void finish() { queue_.write(texels_.source(), target_); }

 private:
  template <class Mapper>
  HWY_INLINE void locate(const Run run, Mapper& mapper) {
    const Pixel* const row = target_.row(run.y);
    Pixel* const places = queue_.add(run) - run.x0;
    for (int x = run.x0; x < run.x1; x += kLanes) {
      const Ints parity = ((all(x) + laneNumbers()) & all(1)) | all(2 * (run.y & 1));
      const Pixels found = texels_.locate(mapper.next(), parity);
      store(found, places + x);
      if (kLanes == 1) continue;
      // Neither the pixels nor, in a wide view, the texels are in the cache.
      hwy::Prefetch(row + x);
      if (texels_.source() != nullptr) hwy::Prefetch(texels_.source() + hn::GetLane(found));
    }
    hwy::Prefetch(row + run.x1 - 1);
  }

  const Texels texels_;
  const Framebuffer target_;
  FetchQueue& queue_;
};

HWY_FLATTEN void drawExact(const Gradients& polygon, std::span<const Run> runs,
                           const Sampler& sampler, const Framebuffer& target) {
  const Gradients inTexels = polygon.mapped(sampler.toTexels);
  FetchQueue queue;
  withSimpleTexture(sampler, [&](const auto texels) HWY_ATTR {
    SpanLoop loop(texels, target, queue);
    for (const Run run : runs) loop.draw(run, Divided(inTexels, run));
    loop.finish();
  });
}

HWY_FLATTEN void drawPieces(std::span<const Piece> pieces, const Sampler& sampler,
                            const Framebuffer& target) {
  const glm::mat2 scale(sampler.toTexels);
  const vec2 offset = sampler.toTexels[2];
  FetchQueue queue;
  withSimpleTexture(sampler, [&](const auto texels) HWY_ATTR {
    SpanLoop loop(texels, target, queue);
    for (const Piece piece : pieces) {
      const vec2 start = scale * piece.start + offset;
      const vec2 step = scale * piece.step;
      for (int x = piece.x0; x < piece.x1; x += Stepped::kLongest) {
        loop.draw({piece.y, x, std::min(x + Stepped::kLongest, piece.x1)},
                  Stepped(start + step * static_cast<float>(x - piece.anchor), step));
      }
    }
    loop.finish();
  });
}
