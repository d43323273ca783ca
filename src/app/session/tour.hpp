#pragma once

#include "app/captures/camera_path.hpp"

namespace spanline {

/// A camera path that the window is flying.
struct Tour {
  CameraPath path;
  Options before;  ///< What to go back to afterwards.
  double seconds = 0;
  std::size_t pointsPassed = 0;

  /// Moves on. Each point sets its options just once, so a key may change them until the next does.
  void advance(double elapsed, Camera& camera, Options& options) {
    seconds += elapsed;
    camera = path.cameraAt(seconds);
    path.applyChanges(seconds, options, pointsPassed);
    pointsPassed = path.pointAt(seconds) + 1;
  }
};

}  // namespace spanline
