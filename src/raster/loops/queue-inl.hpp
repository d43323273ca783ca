// Between the span loop's two passes.

constexpr int kLongestQueuedRun = 1024;

/// Each run starts on a whole vector.
HWY_INLINE int roomFor(const Run& run) {
  return (run.length() + kLanes - 1) & -kLanes;
}

HWY_NOINLINE HWY_FLATTEN void fetchRuns(const Pixel* source, const Pixel* places,
                                        std::span<const Run> runs, const Framebuffer& framebuffer) {
  const Framebuffer target = framebuffer;
  withFetch(source, [&](const auto fetch) HWY_ATTR {
    for (const Run run : runs) {
      writeRun(kFetched, target, run, [&](int i) HWY_ATTR { return fetch(places + i); });
      places += roomFor(run);
    }
  });
}

template <class Texels>
HWY_NOINLINE HWY_FLATTEN void mixRuns(const Sampler& sampler, const int* s, const int* t,
                                      std::span<const Run> runs, const Framebuffer& framebuffer) {
  const Texels texels(sampler);
  const Framebuffer target = framebuffer;
  for (const Run run : runs) {
    writeRun(kU, target, run, [&](int i) HWY_ATTR { return texels.readAlong(s + i, t + i); });
    s += roomFor(run);
    t += roomFor(run);
  }
}

/// Runs whose texels have been located, laid end to end, few enough to stay in the first cache.
template <class Texels>
class TexelQueue {
  using Word = std::conditional_t<Texels::kMixes, int, Pixel>;
  static constexpr int kEnough = Texels::kMixes ? 1024 : 1536;
  /// A vector may be put at a run's last pixel.
  static constexpr int kCapacity = kEnough + kLongestQueuedRun + kLanes;
  static constexpr std::ptrdiff_t kMostRuns = 128;

 public:
  /// Takes what is found for one run. Neither its pixels nor, in a wide view, its texels are in the
  /// cache.
  struct Room {
    Word* words;
    int x0;
    const Pixel* row;
    const Pixel* texels;

    HWY_INLINE void put(int x, Pixels places) const {
      store(places, words + (x - x0));
      hwy::Prefetch(row + x);
      hwy::Prefetch(texels + hn::GetLane(places));
    }
    HWY_INLINE void put(int x, const Fixed<8>& point) const {
      store(point.s, words + (x - x0));
      store(point.t, words + (x - x0) + kCapacity);
      hwy::Prefetch(row + x);
    }
  };

  HWY_INLINE TexelQueue(const Sampler& sampler, const Framebuffer& target)
      : sampler_(sampler), target_(target) {}

  HWY_INLINE Room add(const Run run) {
    runs_[runCount_++] = run;
    const std::ptrdiff_t first = std::exchange(end_, end_ + roomFor(run));
    // The last vector is read whole, though it may not all be written.
    for (std::size_t plane = 0; plane < words_.size(); plane += kCapacity)
      store(all(Word{0}), &words_[plane + end_ - kLanes]);
    hwy::Prefetch(target_.row(run.y) + run.x1 - 1);
    return {&words_[first], run.x0, target_.row(run.y), sampler_.grid.texels};
  }

  HWY_INLINE bool isFull() const { return end_ >= kEnough || runCount_ == kMostRuns; }

  /// The second pass, which empties the queue.
  HWY_INLINE void readAndWrite() {
    const std::span runs(runs_.data(), std::exchange(runCount_, 0));
    end_ = 0;
    if constexpr (Texels::kMixes) {
      mixRuns<Texels>(sampler_, words_.data(), &words_[kCapacity], runs, target_);
    } else {
      fetchRuns(sampler_.grid.texels, words_.data(), runs, target_);
    }
  }

 private:
  /// Places; or all the s, and then all the t.
  alignas(64) std::array<Word, Texels::kMixes ? 2 * kCapacity : kCapacity> words_;
  std::array<Run, kMostRuns> runs_;
  const Sampler& sampler_;
  const Framebuffer& target_;
  std::ptrdiff_t runCount_ = 0;
  std::ptrdiff_t end_ = 0;
};
