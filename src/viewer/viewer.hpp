#pragma once

#include "options/camera_path.hpp"
#include "options/options.hpp"

namespace spanline {

struct WindowOptions {
  std::filesystem::path screenshotFolder;  ///< Empty for the working directory.
  bool watch = false;
  std::optional<CameraPath> path;  ///< Flown at the start.
};

/// There is no display to open a window on.
class NoDisplay : public Error {
 public:
  using Error::Error;
};

/// Runs the window until it is closed. Warnings go to `listener` as well as to the HUD.
/// Throws `NoDisplay`, or `Error` if the first scene cannot be opened.
void runViewer(const Options& options, const WindowOptions& window, const Listener& listener);

}  // namespace spanline
