#pragma once

#include <cstddef>
#include <functional>

namespace spanline {

// The work runs in the calling thread's oneTBB arena, so a host that has its own stays in charge of
// the threads. Nothing of oneTBB's is kept between calls.

/// `requested`, or if that is zero all that the arena has: one for each core, unless a host says.
int threadCount(int requested);

/// For a program, not a library: runs `work` with so many threads in the whole process, be that
/// fewer or more than the cores. Zero leaves them as they are.
void withThreads(int threads, const std::function<void()>& work);

/// Calls `work(index, thread)` for each index below `count`, in any order. Thread 0 is the
/// caller's. If one call throws, the rest are skipped and the exception comes out here.
void parallelFor(std::size_t count, int threads,
                 const std::function<void(std::size_t index, int thread)>& work);

/// The same for slow work. `progress(share)` hears, on the caller's thread, how much is done.
void parallelFor(std::size_t count, int threads, const std::function<void(double share)>& progress,
                 const std::function<void(std::size_t index)>& work);

}  // namespace spanline
