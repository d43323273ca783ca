#pragma once

#include "app/captures/gif_writer.hpp"
#include "app/captures/shot.hpp"

namespace spanline {

/// A GIF counts its time in hundredths of a second.
struct GifRate {
  int centiseconds = 4;

  /// The nearest rate that a GIF can have.
  static GifRate nearest(double framesPerSecond);
  double framesPerSecond() const { return 100.0 / centiseconds; }
};

/// Makes a GIF of some shots, a step at a time, so that a window can carry on meanwhile. Each frame
/// is drawn twice, first to choose the palette, and so none has to be kept.
class GifFilm {
 public:
  /// The shots must all have one size and scale.
  GifFilm(int frames, std::function<Shot(int frame)> shotAt, GifRate rate);

  void step(RenderContext& context);
  bool isFinished() const { return steps_ == 2 * frames_; }
  double progress() const { return 0.5 * steps_ / frames_; }
  /// Call once, when it is finished.
  std::string takeBytes() { return writer_->finish(); }

 private:
  int frames_;
  std::function<Shot(int)> shotAt_;
  GifRate rate_;
  FilmPalette palette_;
  std::unique_ptr<GifWriter> writer_;
  int steps_ = 0;
};

}  // namespace spanline
