#include "viewer/loader.hpp"

#include <utility>

#include "formats/load.hpp"

namespace spanline {

using namespace std::chrono_literals;

Loader::Loader(Options wanted) : options(std::move(wanted)) {
  result_ = std::async(std::launch::async, [this] {
    const Listener listener{[this](const std::string& message) { warnings.push_back(message); },
                            [this](std::string_view stage, double fraction) {
                              if (cancelled_) throw Error("cancelled");
                              const std::scoped_lock lock(mutex_);
                              progress_ = std::string(stage) + " " +
                                          std::to_string(static_cast<int>(100 * fraction)) + "%";
                            }};
    auto stage = std::make_unique<Stage>(loadScene(sceneFile(options), options.load, listener));
    stage->prepare(options.settings, listener);
    return stage;
  });
}

std::string Loader::progress() const {
  const std::scoped_lock lock(mutex_);
  return std::chrono::steady_clock::now() - start_ < 500ms ? ""
                                                           : sceneName(options) + ": " + progress_;
}

Watcher::Stamps Watcher::stamps() const {
  Stamps now;
  std::error_code ignored;
  for (const auto& file : files_)
    now.emplace_back(last_write_time(file, ignored), file_size(file, ignored));
  return now;
}

void Watcher::watch(const std::vector<std::filesystem::path>& files) {
  files_ = files;
  loaded_ = seen_ = stamps();
}

bool Watcher::changed() {
  if (std::chrono::steady_clock::now() < due_) return false;
  due_ = std::chrono::steady_clock::now() + 200ms;
  // Twice the same, so that a file still being written is left alone.
  const Stamps before = std::exchange(seen_, stamps());
  return before == seen_ && std::exchange(loaded_, seen_) != seen_;
}

}  // namespace spanline
