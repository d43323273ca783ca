#include "scene/parallel.hpp"

#include <omp.h>

#include <atomic>
#include <exception>

namespace spanline {

int threadCount(int requested) {
  return requested > 0 ? requested : omp_get_max_threads();
}

void parallelFor(std::size_t count, int threads,
                 const std::function<void(std::size_t, int)>& work) {
  std::exception_ptr failure;
  std::atomic<bool> failed = false;
#pragma omp parallel for schedule(dynamic) num_threads(threadCount(threads)) if (count > 1)
  for (std::size_t index = 0; index < count; ++index) {
    if (failed) continue;
    try {
      work(index, omp_get_thread_num());
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace spanline
