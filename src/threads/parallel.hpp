#pragma once

#include <cstddef>
#include <functional>

namespace spanline {

/// `requested`, or all cores if that is zero.
int threadCount(int requested);

/// Calls `work(index, thread)` for each index below `count`, in any order. Thread 0 is the
/// caller's. If one call throws, the rest are skipped and the exception comes out here.
void parallelFor(std::size_t count, int threads,
                 const std::function<void(std::size_t index, int thread)>& work);

/// The same for slow work. `progress(share)` hears, on the caller's thread, how much is done.
void parallelFor(std::size_t count, int threads, const std::function<void(double share)>& progress,
                 const std::function<void(std::size_t index)>& work);

}  // namespace spanline
