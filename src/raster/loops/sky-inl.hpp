// The sky's place on its dome at each pixel, and the span loop for a mixed sky.

class OnDome {
 public:
  HWY_INLINE OnDome(const dmat3& toDome, const Run& run)
      : first_(toDome * run.centreOf(run.x0)), perPixel_(toDome[0]) {}

  /// The place at `i` pixels into the run.
  HWY_INLINE Coordinates at(Floats i) const {
    const Floats x = all(first_.x) + i * all(perPixel_.x);
    const Floats y = all(first_.y) + i * all(perPixel_.y);
    const Floats z = all(first_.z) + i * all(perPixel_.z);
    const Floats toUnit = all(1.0F) / hn::Sqrt(x * x + y * y + z * z);
    return {x * toUnit, y * toUnit};
  }

 private:
  vec3 first_;
  vec3 perPixel_;
};

struct OnMixedSky {
  OnDome dome;
  MixedSky sky;
  int runStart;

  HWY_INLINE Ints texelAt(Floats place) const {
    const Floats back = place * all(sky.reach) + all(sky.drift);
    const Ints inRepeat = truncated(back) & all(sky.grid.width / 2 - 1);
    return hn::IfThenElse(truncated(back + all(sky.lead)) == truncated(back), inRepeat,
                          inRepeat + all(sky.grid.width / 2));
  }

  template <class Visit>
  HWY_INLINE void walk(int x0, int x1, const Visit& visit) const {
    for (int x = x0; x < x1; x += kLanes) {
      const Coordinates place = dome.at(toFloats(all(x - runStart) + laneNumbers()));
      visit(x, Fixed<0>{texelAt(place.s), texelAt(place.t)});
    }
  }
};

HWY_FLATTEN void drawMixedSky(const dmat3& toDome, const MixedSky& sky, std::span<const Run> runs,
                              const Framebuffer& target) {
  textureRuns<Picked<Filter::Nearest, Bordered>>(runs, {sky.grid}, target,
                                                 [&](const Run& run) HWY_ATTR {
                                                   return OnMixedSky{{toDome, run}, sky, run.x0};
                                                 });
}
