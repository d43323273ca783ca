#include "threads/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <array>
#include <atomic>
#include <optional>

namespace spanline {

int threadCount(int requested) {
  return requested > 0 ? requested : tbb::info::default_concurrency();
}

void parallelFor(std::size_t count, int threads,
                 const std::function<void(std::size_t, int)>& work) {
  const int wanted = threadCount(threads);
  if (wanted == 1 || count < 2) {
    for (std::size_t index = 0; index < count; ++index) work(index, 0);
    return;
  }
  // TBB has one thread for each core unless it is told otherwise.
  std::optional<tbb::global_control> more;
  if (wanted > threadCount(0)) more.emplace(tbb::global_control::max_allowed_parallelism, wanted);
  // Making an arena takes longer than a frame can spare.
  thread_local std::optional<tbb::task_arena> arena;
  if (!arena || arena->max_concurrency() != wanted) arena.emplace(wanted);

  // Each thread starts on a stretch of its own, as neighbouring tasks share what is in its cache.
  struct alignas(128) Stretch {
    std::atomic<std::size_t> taken = 0;
  };
  std::array<Stretch, 16> stretches;
  const std::size_t stretchCount = std::min<std::size_t>(wanted, stretches.size());
  std::atomic<bool> failed = false;
  const auto takeTurns = [&](int thread) {
    try {
      for (std::size_t i = 0; i < stretchCount; ++i) {
        const std::size_t stretch = (thread + i) % stretchCount;
        const std::size_t first = count * stretch / stretchCount;
        const std::size_t end = count * (stretch + 1) / stretchCount;
        std::atomic<std::size_t>& taken = stretches[stretch].taken;
        for (std::size_t index = first + taken++; index < end && !failed; index = first + taken++)
          work(index, thread);
      }
    } catch (...) {
      failed = true;
      throw;
    }
  };
  arena->execute([&] {
    // A thread that wakes late finds nothing left, and nobody has waited for it.
    tbb::task_group group;
    for (int thread = 1; thread < wanted; ++thread)
      group.run([&takeTurns, thread] { takeTurns(thread); });
    group.run_and_wait([&] { takeTurns(0); });
  });
}

void parallelFor(std::size_t count, int threads, const std::function<void(double)>& progress,
                 const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> done = 0;
  parallelFor(count, threads, [&](std::size_t index, int thread) {
    if (thread == 0) progress(static_cast<double>(done) / static_cast<double>(count));
    work(index);
    ++done;
  });
}

}  // namespace spanline
