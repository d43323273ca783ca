// The span loop: from a run of pixels to their texels. Where a material needs more than a texel,
// steps-inl.hpp takes its coordinates from the same `Divided`.

/// Exact mapping along a run. a, b and c are linear on the screen; s and t are their ratios.
class Divided {
 public:
  HWY_INLINE Divided(const Gradients& g, const Run& run)
      // The first pixel in doubles, as c is the small difference of large terms near the horizon.
      : first_(dot(g.H, run.centreOf(run.x0)), dot(g.I, run.centreOf(run.x0)),
               dot(g.J, run.centreOf(run.x0))),
        perPixel_(g.H.x, g.I.x, g.J.x),
        x0_(run.x0) {}

  /// (s, t) at `i` pixels into the run.
  HWY_INLINE Coordinates at(Floats i) const {
    const Floats a = all(first_.x) + i * all(perPixel_.x);
    const Floats b = all(first_.y) + i * all(perPixel_.y);
    const Floats c = all(first_.z) + i * all(perPixel_.z);
    const Floats overC = all(1.0F) / c;  // the perspective divide
    return {a * overC, b * overC};       // s = a / c, t = b / c
  }

  /// Calls `visit(x, coordinates)` for each vector of pixels from x0 up to x1.
  template <class Visit>
  HWY_INLINE void walk(int x0, int x1, const Visit& visit) const {
    Floats i = toFloats(all(x0 - x0_) + laneNumbers());
    for (int x = x0; x < x1; x += kLanes, i = i + all(static_cast<float>(kLanes))) visit(x, at(i));
  }

 private:
  vec3 first_;
  vec3 perPixel_;
  int x0_;
};

/// Textures a run in two passes. The first finds each pixel's texel, all in vectors. The second
/// fetches them, and never waits for a divide. Together they are faster than one loop.
template <class Mapper, class Texels>
HWY_INLINE void textureRun(const Run run, const Mapper& mapper, const Texels& texels, Pixel* row,
                           FetchQueue& queue) {
  Pixel* const places = kLanes > 1 ? queue.add(run) - run.x0 : nullptr;
  mapper.walk(run.x0, run.x1, [=](int x, const auto& coordinates) HWY_ATTR {
    const Ints parity = ((all(x) + laneNumbers()) & all(1)) | all(2 * (run.y & 1));
    const Pixels found = texels.locate(coordinates, parity);
    if constexpr (kLanes == 1) {
      // Scalar code is slow enough to hide the fetch.
      row[x] = Texels::kGivesPlaces ? texels.source()[hn::GetLane(found)] : hn::GetLane(found);
    } else {
      store(found, places + x);
      // Neither the pixels nor, in a wide view, the texels are in the cache.
      hwy::Prefetch(row + x);
      if (Texels::kGivesPlaces) hwy::Prefetch(texels.source() + hn::GetLane(found));
    }
  });
  hwy::Prefetch(row + run.x1 - 1);
}

/// A function of its own for each kind of texture, or the compiler runs out of registers.
template <class AnyRun, class Texels, class MapperOf>
HWY_NOINLINE HWY_FLATTEN void textureRuns(std::span<const AnyRun> runs, const Sampler& sampler,
                                          const Framebuffer& framebuffer,
                                          const MapperOf& mapperOf) {
  const Texels texels(sampler.grid, sampler.wrapS, sampler.wrapT);
  const Framebuffer target = framebuffer;
  FetchQueue queue;
  for (const AnyRun& run : runs) {
    const auto mapper = mapperOf(run);
    for (int x = run.x0; x < run.x1; x += FetchQueue::kLongestRun) {
      const Run part{run.y, x, std::min(x + FetchQueue::kLongestRun, run.x1)};
      textureRun(part, mapper, texels, target.row(run.y), queue);
      if (kLanes > 1 && queue.isFull()) queue.write(texels.source(), target);
    }
  }
  queue.write(texels.source(), target);
}

/// A distant lit surface shows most of its texels, which come sooner in order than one by one.
template <class AnyRun>
HWY_INLINE void prefetchIfSmall(const TexelGrid& grid, std::span<const AnyRun> runs) {
  int pixels = 0;
  for (const Run& run : runs) pixels += run.length();
  const int texels = grid.width * grid.height;
  for (int i = 0; i < texels && texels < 4 * pixels; i += 16) hwy::Prefetch(grid.texels + i);
}

template <class AnyRun, class MapperOf>
HWY_INLINE void spanLoop(std::span<const AnyRun> runs, const Sampler& sampler,
                         const Framebuffer& target, const MapperOf& mapperOf) {
  if (sampler.bordered) prefetchIfSmall(sampler.grid, runs);
  withSpanTexture(sampler, [&]<class Texels>(const Texels&) HWY_ATTR {
    textureRuns<AnyRun, Texels>(runs, sampler, target, mapperOf);
  });
}

HWY_FLATTEN void drawExact(const Gradients& polygon, std::span<const Run> runs,
                           const Sampler& sampler, const Framebuffer& target) {
  const Gradients inTexels = polygon.mapped(sampler.toTexels);
  spanLoop(runs, sampler, target, [&](const Run& run) HWY_ATTR { return Divided(inTexels, run); });
}
