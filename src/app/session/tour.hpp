#pragma once

#include "app/captures/camera_path.hpp"

namespace spanline {

/// A camera path that the window is flying.
class Tour {
 public:
  Tour(CameraPath path, const Options& options)
      : path_(std::move(path)), before_(options), asSet_(options) {}

  /// Moves on, and returns whether that passed a point. Each point sets its options just once, so a
  /// key may change them until the next does.
  bool advance(double elapsed, Camera& camera, Options& options);
  /// The options to go on with once it has stopped, given those of this moment.
  Options optionsAfter(const Options& now) const;

  const CameraPath& path() const { return path_; }
  double seconds() const { return seconds_; }
  bool isOver() const { return seconds_ > path_.duration(); }

 private:
  CameraPath path_;
  Options before_;
  Options asSet_;  ///< What the options would be if no key had changed them.
  double seconds_ = 0;
  std::size_t pointsPassed_ = 0;
};

}  // namespace spanline
