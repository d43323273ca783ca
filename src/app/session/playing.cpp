// The part of a session that plays the scene's clips.

#include "app/session/session.hpp"

namespace spanline {

void Session::playClip(std::size_t number) {
  options.settings.animation = number == kRestPose ? "none" : std::to_string(number);
  options.time = 0;
  slowMotion.reset();
  animated_ = context->scene().isAnimated(number);
  pacer.jumpTo({camera, options.time});
  // The opening view holds the whole of one clip, and the next may go farther.
  if (isAtOpeningView() && !tour) resetCamera(0);
}

void Session::stepClip(int direction) {
  const Rig& rig = context->scene().rig;
  if (rig.clips.empty()) return say("This scene has no animation clips.");
  // The rest pose has its turn after the last clip.
  const std::size_t count = rig.clips.size() + 1;
  playClip((clip() + (direction > 0 ? 1 : count - 1)) % count);
}

void Session::stepFrame(int direction) {
  constexpr double kFramesPerSecond = 30;
  slowMotion.reset();
  paused = true;
  // Frames count from the start of the loop, so that each loop stops at the same ones.
  const double loop = context->scene().rig.secondsOf(clip());
  const double time =
      loop > 0 ? context->scene().rig.clips[clip() - 1].timeInLoop(options.time) : options.time;
  const double frames = std::max(std::ceil(loop * kFramesPerSecond - 1e-3), 1.0);
  const double frame = std::round(time * kFramesPerSecond) + direction;
  options.time = (loop > 0 ? std::fmod(frame + frames, frames) : frame) / kFramesPerSecond;
}

}  // namespace spanline
