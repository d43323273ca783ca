#include "threads/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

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

  std::atomic<std::size_t> next = 0;
  const auto takeTurns = [&](int thread) {
    try {
      for (std::size_t index = next++; index < count; index = next++) work(index, thread);
    } catch (...) {
      next = count;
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

}  // namespace spanline
