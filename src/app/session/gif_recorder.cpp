#include "app/session/gif_recorder.hpp"

namespace spanline {

void GifRecorder::record(double seconds, const Shot& now) {
  // A stall, as while a page is hidden, does not count.
  constexpr double kLongestStep = 0.5;
  const double before = seconds_;
  seconds_ = std::min(before + std::min(seconds, kLongestStep), kMostSeconds);
  const auto due = [&] { return static_cast<double>(shots_.size()) / GifRate().framesPerSecond(); };
  while (due() < seconds_) {
    // The GIF's frames fall between the window's, and would judder if they took the nearest.
    const double share = (due() - before) / (seconds_ - before);
    Shot shot = now;
    if (now.options.time > latest_.options.time)
      shot.options.time = glm::mix(latest_.options.time, now.options.time, share);
    const bool isCut = dot(latest_.camera.axes()[2], now.camera.axes()[2]) < 0.9 ||
                       latest_.camera.fov != now.camera.fov;
    if (!isCut && latest_.camera != now.camera) {
      shot.camera.eye = mix(latest_.camera.eye, now.camera.eye, share);
      shot.camera.target = mix(latest_.camera.target, now.camera.target, share);
    }
    shot.takeSizeOf(shots_[0]);
    shots_.push_back(std::move(shot));
  }
  latest_ = now;
  if (seconds_ == kMostSeconds) stop();
}

void GifRecorder::stop() {
  if (film_) return;
  film_ = std::make_unique<GifFilm>(
      static_cast<int>(shots_.size()), [this](int frame) { return shots_[frame]; }, GifRate());
}

}  // namespace spanline
