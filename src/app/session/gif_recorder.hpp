#pragma once

#include "app/captures/gif_film.hpp"

namespace spanline {

/// Records what the window shows. It only notes each frame's camera, time and settings, which costs
/// nothing, and draws the GIF from those once it has been stopped.
class GifRecorder {
 public:
  static constexpr double kMostSeconds = 60;

  /// `first` gives the size of every frame.
  explicit GifRecorder(const Shot& first) : shots_{first}, latest_(first) {}
  GifRecorder(const GifRecorder&) = delete;
  GifRecorder& operator=(const GifRecorder&) = delete;

  /// Notes the frames that fall in the `seconds` that have led up to `now`.
  void record(double seconds, const Shot& now);
  void stop();

  bool isRecording() const { return !film_; }
  double seconds() const { return seconds_; }
  /// It exists once the recording has stopped.
  GifFilm& film() const { return *film_; }

 private:
  std::vector<Shot> shots_;
  Shot latest_;
  double seconds_ = 0;
  std::unique_ptr<GifFilm> film_;
};

}  // namespace spanline
