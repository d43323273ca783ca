#pragma once

#include <chrono>
#include <filesystem>
#include <map>

namespace spanline {

/// Notices when files have changed and then stayed as they are.
class Watcher {
 public:
  /// Records the file's time and size, unless it is watched already. Call this before reading the
  /// file, so that a save at any later moment counts as a change.
  void watch(const std::filesystem::path& file);
  bool changed();

 private:
  using Stamp = std::pair<std::int64_t, std::uintmax_t>;
  struct History {
    Stamp loaded;
    Stamp seen;
  };
  static Stamp stampOf(const std::filesystem::path& file);

  std::map<std::filesystem::path, History> files_;
  std::chrono::steady_clock::time_point due_;
};

}  // namespace spanline
