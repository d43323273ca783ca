#pragma once

#include <atomic>
#include <chrono>
#include <future>
#include <mutex>

#include "app/session/watcher.hpp"
#include "app/settings/options.hpp"
#include "engine/render_context.hpp"

namespace spanline {

/// The clip that a window plays: the one that is chosen if the rig has it, and else the first.
std::string clipToPlay(const std::string& chosen, const Rig& rig);

/// Loads and prepares a scene on another thread. Destroying it cancels the work. Where there are no
/// threads, as in a browser, it is `done` at once and does the work in `take`.
class Loader {
 public:
  /// Hears how far the load has got, on the thread that loads.
  using Progress = std::function<void(const std::string& line)>;

  /// A clip that the scene lacks is an error, unless this `isReload`.
  Loader(Options wanted, Progress onProgress, bool isReload = false);
  ~Loader() { cancelled_ = true; }

  bool done() const {
    return result_.wait_for(std::chrono::seconds(0)) != std::future_status::timeout;
  }
  /// Waits for the result, and throws whatever the load threw.
  std::unique_ptr<RenderContext> take() { return result_.get(); }
  /// A line that says how far the load has got. It is empty for the first half second.
  std::string progress() const;

  // Read these only after `take`, whether it throws or not.
  Options options;  ///< The load fills in the clip that is to play.
  std::vector<std::string> warnings;
  Watcher watcher;  ///< Watches the files that the load needed, as they were when it read them.

 private:
  void report(const std::string& stage);

  Progress onProgress_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<bool> cancelled_ = false;
  mutable std::mutex mutex_;
  std::string progress_;
  /// This comes last, so that its destructor waits for the thread before the other members go.
  std::future<std::unique_ptr<RenderContext>> result_;
};

}  // namespace spanline
