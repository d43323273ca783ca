// Writing runs of pixels to the framebuffer.

/// Writes `next(i)` to a run, a vector of pixels at a time, where i counts from its first.
template <class D, class Next>
HWY_INLINE void writeRun(D d, const Framebuffer& target, const Run run, Next next) {
  constexpr int kStep = static_cast<int>(hn::MaxLanes(D()));
  Pixel* const first = target.row(run.y) + run.x0;
  const int length = run.length();
  int i = 0;
  for (; i + kStep <= length; i += kStep) hn::StoreU(next(i), d, first + i);
  if (kStep == 1 || i == length) return;

  const auto last = next(i);
  const auto inRun = hn::FirstN(d, length - i);
  if constexpr (kLanes == 16) {
    hn::BlendedStore(last, inRun, d, first + i);
  } else if (run.x0 + i + kStep <= target.width) {
    hn::StoreU(hn::IfThenElse(inRun, last, hn::LoadU(d, first + i)), d, first + i);
  } else {
    // What follows the row is another thread's, or not ours at all.
    Pixel pixels[kStep];
    hn::StoreU(last, d, pixels);
    std::copy_n(pixels, length - i, first + i);
  }
}

/// The same, and asks ahead for the pixels below, as the polygon's later runs lie there.
template <class Next>
HWY_INLINE void writeRunAndPrefetch(const Framebuffer& target, const Run run, Next next) {
  const Pixel* const below = target.row(std::min(run.y + 4, target.height - 1)) + run.x0;
  writeRun(kU, target, run, [&](int i) HWY_ATTR {
    if (kLanes > 1) hwy::Prefetch(below + i);
    return next(i);
  });
}

HWY_FLATTEN void drawColour(Pixel colour, std::span<const Run> runs,
                            const Framebuffer& framebuffer) {
  const Framebuffer target = framebuffer;
  for (const Run run : runs)
    writeRunAndPrefetch(target, run, [&](int) HWY_ATTR { return all(colour); });
}

HWY_FLATTEN bool drawSolids(std::span<const RowOfRuns> rows, int top,
                            std::span<const Pixel> colours, const Framebuffer& framebuffer) {
  const Framebuffer target = framebuffer;
  bool others = false;
  for (int y = top; const RowOfRuns& runs : rows) {
    Pixel* const row = target.row(y);
    const Pixel* const below = target.row(std::min(y + 1, target.height - 1));
    const int* const columns = runs.columns.data();
    const int* const entries = runs.entries.data();
    for (int i = 0, count = runs.count; i < count; ++i) {
      const Pixel colour = colours[entries[i]];
      const int end = columns[i + 1];
      others |= colour == kNotSolid;
      if (colour == kNotSolid) continue;
      // In long strides, as the next run overwrites the excess, and a loop's end is mispredicted.
      constexpr int kStride = std::min(8 * kLanes, 64);
      int x = columns[i];
      for (; x < std::min(end, target.width - kStride + 1); x += kStride) {
        for (int k = 0; k < kStride; k += kLanes) {
          if (kLanes > 1 && k % 16 == 0) hwy::Prefetch(below + x + k);
          store(all(colour), row + x + k);
        }
      }
      for (; x < end; ++x) row[x] = colour;
    }
    ++y;
  }
  return others;
}

HWY_FLATTEN void copyOut(const Pixel* colours, std::span<const Run> runs,
                         const Framebuffer& framebuffer) {
  const Framebuffer target = framebuffer;
  for (const Run run : runs) {
    writeRunAndPrefetch(target, run, [&](int i) HWY_ATTR { return load(colours + i); });
    colours += run.length();
  }
}

HWY_FLATTEN void cutOut(const Pixel* colours, unsigned leastAlpha, std::span<const Run> runs,
                        const Framebuffer& framebuffer, std::vector<Run>& covered) {
  const Framebuffer target = framebuffer;
  for (const Run run : runs) {
    const std::size_t first = covered.size();
    RunCollector collector(run, covered);
    for (int i = 0; i < run.length(); i += kLanes) {
      const Ints alpha = hn::BitCast(kI, hn::ShiftRight<24>(load(colours + i)));
      collector.add(run.x0 + i, bitsOf(kI, hn::AndNot(alpha < all(static_cast<int>(leastAlpha)),
                                                      laneNumbers() < all(run.length() - i))));
    }
    for (const Run part : std::span(covered).subspan(first)) {
      const Pixel* const from = colours + (part.x0 - run.x0);
      writeRun(kU, target, part, [&](int i) HWY_ATTR { return load(from + i) | all(kOpaque); });
    }
    colours += run.length();
  }
}
