// The span loop: each visible pixel of a textured polygon is written here, once.

/// Exact mapping along a run. a, b and c are linear on the screen; s and t are their ratios.
class Divided {
 public:
  HWY_INLINE Divided(const Gradients& g, const Run& run)
      // The first pixel in doubles, as c is the small difference of large terms near the horizon.
      : first_(dot(g.H, run.centreOf(run.x0)), dot(g.I, run.centreOf(run.x0)),
               dot(g.J, run.centreOf(run.x0))),
        perPixel_(g.H.x, g.I.x, g.J.x) {}

  /// (s, t) at `i` pixels into the run.
  HWY_INLINE void at(Floats i, Floats& s, Floats& t) const {
    const Floats a = all(first_.x) + i * all(perPixel_.x);
    const Floats b = all(first_.y) + i * all(perPixel_.y);
    const Floats c = all(first_.z) + i * all(perPixel_.z);
    const Floats overC = all(1.0F) / c;  // the perspective divide
    s = a * overC;                       // s = a / c
    t = b * overC;                       // t = b / c
  }

  template <Filter F>
  HWY_INLINE auto next() {
    Floats s;
    Floats t;
    at(i_, s, t);
    i_ = i_ + all(static_cast<float>(kLanes));
    return toFixed<F>(s, t);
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

  template <Filter>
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

/// Writes `next(x)` to a run, a vector of pixels at a time.
template <class Next>
HWY_INLINE void writeRun(const Framebuffer& target, const Run& run, Next next) {
  Pixel* const row = target.row(run.y);
  const int end = run.x1;
  int x = run.x0;
  // The polygon's later runs lie below this one, and the framebuffer is not in the cache.
  const Pixel* const below = target.row(std::min(run.y + 4, target.height - 1));
  for (; x + kLanes <= end; x += kLanes) {
    if (kLanes > 1) hwy::Prefetch(below + x);
    store(next(x), row + x);
  }
  if (kLanes == 1 || x == end) return;

  hwy::Prefetch(below + end - 1);
  const Pixels last = next(x);
  const auto inRun = hn::RebindMask(kU, laneNumbers() < all(end - x));
  if constexpr (kLanes == 16) {
    hn::BlendedStore(last, inRun, kU, row + x);
  } else if (x + kLanes <= target.width) {
    store(hn::IfThenElse(inRun, last, load(row + x)), row + x);
  } else {
    // What follows the row is another thread's, or not ours at all.
    Pixel pixels[kLanes];
    store(last, pixels);
    std::copy_n(pixels, end - x, row + x);
  }
}

template <class Mapper, class Texture>
HWY_INLINE void textureRun(const Framebuffer& target, const Run& run, Mapper mapper,
                           const Texture& texture) {
  writeRun(target, run, [&](int x) HWY_ATTR {
    const Ints parity = ((all(x) + laneNumbers()) & all(1)) | all(2 * (run.y & 1));
    return texture.at(mapper.template next<Texture::kFilter>(), parity);
  });
}

HWY_FLATTEN void drawExact(const Gradients& polygon, std::span<const Run> runs,
                           const Sampler& sampler, const Framebuffer& framebuffer) {
  const Gradients inTexels = polygon.mapped(sampler.toTexels);
  const Framebuffer target = framebuffer;
  withSimpleTexture(sampler, [&](const auto texture) HWY_ATTR {
    for (const Run run : runs) textureRun(target, run, Divided(inTexels, run), texture);
  });
}

HWY_FLATTEN void drawPieces(std::span<const Piece> pieces, const Sampler& sampler,
                            const Framebuffer& framebuffer) {
  const glm::mat2 scale(sampler.toTexels);
  const vec2 offset = sampler.toTexels[2];
  const Framebuffer target = framebuffer;
  withSimpleTexture(sampler, [&](const auto texture) HWY_ATTR {
    for (const Piece piece : pieces) {
      const vec2 start = scale * piece.start + offset;
      const vec2 step = scale * piece.step;
      for (int x = piece.x0; x < piece.x1; x += Stepped::kLongest) {
        textureRun(target, {piece.y, x, std::min(x + Stepped::kLongest, piece.x1)},
                   Stepped(start + step * static_cast<float>(x - piece.anchor), step), texture);
      }
    }
  });
}

HWY_FLATTEN void drawColour(Pixel colour, std::span<const Run> runs,
                            const Framebuffer& framebuffer) {
  const Framebuffer target = framebuffer;
  for (const Run run : runs) writeRun(target, run, [&](int) HWY_ATTR { return all(colour); });
}
