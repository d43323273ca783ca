// Between the span loop's two passes.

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
 public:
  static constexpr int kLongestRun = 1024;

  /// Returns the position of the run's first pixel. A vector may be `put` at any of them.
  HWY_INLINE std::ptrdiff_t add(const Run run) {
    runs_[runCount_++] = run;
    const std::ptrdiff_t first = std::exchange(end_, end_ + roomFor(run));
    // The last vector is read whole, though it may not all be written.
    for (auto& words : words_) store(all(Word{0}), &words[end_ - kLanes]);
    return first;
  }

  HWY_INLINE void put(std::ptrdiff_t at, Pixels places) { store(places, &words_[0][at]); }
  HWY_INLINE void put(std::ptrdiff_t at, const Fixed<8>& point) {
    store(point.s, &words_[0][at]);
    store(point.t, &words_[1][at]);
  }

  HWY_INLINE bool isFull() const { return end_ >= kEnough || runCount_ == kMostRuns; }

  /// Reads the texels into the picture, and empties the queue.
  HWY_INLINE void write(const Sampler& sampler, const Framebuffer& target) {
    const std::span runs(runs_.data(), std::exchange(runCount_, 0));
    end_ = 0;
    if constexpr (Texels::kMixes) {
      mixRuns<Texels>(sampler, words_[0].data(), words_[1].data(), runs, target);
    } else {
      fetchRuns(sampler.grid.texels, words_[0].data(), runs, target);
    }
  }

 private:
  using Word = std::conditional_t<Texels::kMixes, int, Pixel>;
  static constexpr int kEnough = Texels::kMixes ? 1024 : 1536;
  static constexpr std::ptrdiff_t kMostRuns = 128;

  std::ptrdiff_t runCount_ = 0;
  std::ptrdiff_t end_ = 0;
  std::array<Run, kMostRuns> runs_;
  alignas(
      64) std::array<std::array<Word, kEnough + kLongestRun + 16>, Texels::kMixes ? 2 : 1> words_;
};
