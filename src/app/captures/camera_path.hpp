#pragma once

// Camera path files. docs/captures.md has the format.

#include "app/settings/options.hpp"

namespace spanline {

struct PathPoint {
  Camera camera;
  double seconds = 2;   ///< The time to fly from here to the next point.
  std::string caption;  ///< Shown from here on. An empty one keeps the one before.
  /// Settings, by name, that change here.
  std::vector<std::pair<std::string, std::string>> changes;
};

/// A smooth flight through one or more points.
struct CameraPath {
  std::vector<PathPoint> points;

  double duration() const;
  double startOf(std::size_t point) const;
  /// The camera at a time. Before the start and after the end it stands still.
  Camera cameraAt(double seconds) const;
  /// The number of the last point that has been passed.
  std::size_t pointAt(double seconds) const;
  std::string captionAt(double seconds) const;
  /// Applies the changes of all the points that have been passed, from the point `first` on.
  void applyChanges(double seconds, Options& options, std::size_t first = 0) const;
};

std::string pathText(const CameraPath& path);
/// Parses the text of a path file. Throws `Error` with the line and the cause.
CameraPath parsePath(std::string bytes);
/// Reads and parses a path file. Throws `Error` with the file's name, the line and the cause.
CameraPath readPath(const std::filesystem::path& file);

/// Where a scene's tour would be: beside it, with the extension ".path".
std::filesystem::path tourFile(const Options& options);

}  // namespace spanline
