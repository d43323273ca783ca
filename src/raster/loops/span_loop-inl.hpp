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

/// `mapperOf(run)` gives the run's mapping: a `Divided`, or anything else that can `walk`.
/// (A function of its own for each filter, or the compiler runs out of registers.)
template <class Texels, class AnyRun, class MapperOf>
HWY_NOINLINE HWY_FLATTEN void textureRuns(std::span<const AnyRun> runs, const Sampler& sampler,
                                          const Framebuffer& target, const MapperOf& mapperOf) {
  const Texels texels(sampler);
  TexelQueue<Texels> queue(sampler, target);
  for (const AnyRun& run : runs) {
    const auto mapper = mapperOf(run);
    const int y = run.y;
    for (int x0 = run.x0; x0 < run.x1; x0 += kLongestQueuedRun) {
      const int x1 = std::min(x0 + kLongestQueuedRun, run.x1);
      if constexpr (kLanes == 1) {
        mapper.walk(x0, x1, [&, row = target.row(y)](int x, const auto& coordinates) HWY_ATTR {
          row[x] = hn::GetLane(texels.read(texels.locate(coordinates, parityFrom(x, y))));
        });
      } else {
        // Vectors are faster in two passes, so that no fetch waits for a divide.
        mapper.walk(x0, x1,
                    [&, room = queue.add({y, x0, x1})](int x, const auto& coordinates)
                        HWY_ATTR { room.put(x, texels.locate(coordinates, parityFrom(x, y))); });
        if (queue.isFull()) queue.readAndWrite();
      }
    }
  }
  if (kLanes > 1) queue.readAndWrite();
}

template <class AnyRun, class MapperOf>
HWY_INLINE void spanLoop(std::span<const AnyRun> runs, const Sampler& sampler,
                         const Framebuffer& target, const MapperOf& mapperOf) {
  if (sampler.bordered) prefetchIfSmall(sampler.grid, runs);
  withSpanTexture(sampler, [&]<class Texels>(const Texels&)
                               HWY_ATTR { textureRuns<Texels>(runs, sampler, target, mapperOf); });
}

HWY_FLATTEN void drawExact(const Gradients& polygon, std::span<const Run> runs,
                           const Sampler& sampler, const Framebuffer& target) {
  const Gradients inTexels = polygon.mapped(sampler.toTexels);
  spanLoop(runs, sampler, target, [&](const Run& run) HWY_ATTR { return Divided(inTexels, run); });
}
