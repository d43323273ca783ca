#pragma once

#include <deque>
#include <future>

#include "app/captures/shot.hpp"

namespace spanline {

/// Compresses and writes screenshots on other threads, so that the window drops no frame. They are
/// numbered in the order in which they were taken. Destroying it waits for them.
class Screenshots {
 public:
  /// Starts to save a picture of `shot` in `folder`. `remark` is added to the line that tells of
  /// it.
  void save(Image picture, Shot shot, std::filesystem::path folder, std::string remark);

  bool isEmpty() const { return saving_.empty(); }
  /// Whether `take` should be called now: the oldest is done, or too many hold on to their memory.
  /// Where there are no threads, `take` does the work.
  bool isDue() const;
  /// Waits for the oldest, and returns a line that says where it is. Throws if it was not saved.
  std::string take();

 private:
  std::deque<std::shared_future<std::string>> saving_;
};

}  // namespace spanline
