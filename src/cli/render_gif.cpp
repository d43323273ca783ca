#include "app/captures/gif_film.hpp"
#include "app/captures/stored_view.hpp"
#include "app/settings/values.hpp"
#include "cli/output.hpp"
#include "cli/render.hpp"
#include "formats/files.hpp"
#include "picture/canvas.hpp"

namespace spanline {
namespace {

/// Without --path, the camera stays still if something else moves, and else shows the scene off.
Flight flightForGif(Options options, const CommandFlags& flags, const Scene& scene, GifRate rate) {
  const std::size_t clip = clipOf(options, scene);
  std::string path = flags.path;
  if (path.empty() && (clip != kRestPose || scene.isAnimated())) path = "still";
  if (path.empty()) {
    path = isFramed(options, scene) || options.target ? "orbit" : "turn";
    // With a pitch, an orbit is framed as closely as it can be.
    options.pitch = options.pitch.value_or(20);
  }
  std::optional<int> frames = flags.frames;
  if (!frames && path == "still" && clip == kRestPose && scene.isAnimated())
    frames = std::max(static_cast<int>(Flight::kUsualSeconds * rate.framesPerSecond()), 1);
  return {path, frames, options, scene, rate.framesPerSecond()};
}

}  // namespace

Rendered renderGif(RenderContext& context, const Options& options, const CommandFlags& flags) {
  const std::filesystem::path file = pathOf(flags.output);
  const GifRate rate = flags.framesPerSecond ? GifRate::nearest(*flags.framesPerSecond) : GifRate();
  const Flight flight = flightForGif(options, flags, context.scene(), rate);
  const glm::ivec2 frames = frameRangeOf(flags, flight.frames());
  const glm::ivec2 size = enlargedSize(pictureSize(options), flight.shot(0).options.scale);
  checkOutput(file, Output::Gif, context.scene().files);
  checkWritable(file);
  if (flags.framesPerSecond &&
      std::abs(rate.framesPerSecond() / *flags.framesPerSecond - 1) > 1e-3) {
    say("--fps " + textOfNumber(*flags.framesPerSecond) + " is rounded to " +
        textOfNumber(std::round(1e4 * rate.framesPerSecond()) / 1e4) +
        ", as a GIF shows each frame for a whole number of hundredths of a second, and at least "
        "two");
  }

  const Listener listener = consoleListener();
  const int count = frames.y - frames.x;
  GifFilm film(
      count, [&](int frame) { return flight.shot(frames.x + frame); }, rate);
  while (!film.isFinished()) {
    listener.progress("making the GIF", film.progress());
    film.step(context);
  }
  const std::string bytes = film.takeBytes();
  replaceFile(file, bytes);
  say("wrote " + textOf(file) + ": " + std::to_string(count) + " frame(s), " +
      decimal(count / rate.framesPerSecond(), 2) + " s, " +
      std::to_string((bytes.size() + 999) / 1000) + " kB");
  return {{textOf(file)}, size};
}

}  // namespace spanline
