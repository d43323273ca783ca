#pragma once

#include "app/captures/camera_path.hpp"

namespace spanline {

/// Builds a camera path point by point, and keeps its file up to date.
class PathRecorder {
 public:
  /// Adds a point, and returns the file in `folder` that now holds the path.
  const std::filesystem::path& add(const Camera& camera, const std::filesystem::path& folder);
  const CameraPath& path() const { return path_; }

 private:
  CameraPath path_;
  std::filesystem::path file_;
  std::string text_;  ///< What we last wrote to `file_`.
};

}  // namespace spanline
