#pragma once

#include <deque>
#include <filesystem>
#include <span>
#include <string>

namespace spanline {

/// What the window has to tell: the latest message, and the warnings of the last load.
class Notices {
 public:
  void say(std::string text);
  /// Replaces the warnings. They lose the scene's `folder` from their paths, to be short.
  void warn(std::span<const std::string> warnings, const std::filesystem::path& folder);
  /// Lets time pass. Returns whether a notice has gone.
  bool advance(double seconds);

  const std::string& message() const { return message_; }
  /// They go from the front, one by one, so those that a small window has no room for get a turn.
  const std::deque<std::string>& warnings() const { return warnings_; }

 private:
  std::string message_;
  std::deque<std::string> warnings_;
  double messageSeconds_ = 0;
  double warningSeconds_ = 0;
};

}  // namespace spanline
