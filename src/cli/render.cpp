#include "app/captures/flight.hpp"
#include "app/captures/stored_view.hpp"
#include "app/settings/values.hpp"
#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/report.hpp"
#include "formats/files.hpp"
#include "threads/parallel.hpp"

namespace spanline {
namespace {

/// "turn.png" becomes "turn-0007.png", and "f%03d.png" becomes "f007.png".
std::filesystem::path frameFile(const std::filesystem::path& pattern, int frame) {
  std::string before = textOf(pattern.stem()) + "-";
  std::string after;
  std::size_t width = 4;
  const std::string stem = textOf(pattern.stem());
  const std::size_t percent = stem.find('%');
  const std::size_t end = stem.find_first_not_of("0123456789", percent + 1);
  if (percent != std::string::npos && end <= percent + 3 && stem[end] == 'd') {
    before = stem.substr(0, percent);
    after = stem.substr(end + 1);
    width = std::stoul("0" + stem.substr(percent + 1, end - percent - 1));
  }
  std::string digits = std::to_string(frame);
  digits.insert(0, width - std::min(width, digits.size()), '0');
  return pattern.parent_path() / pathOf(before + digits + after + textOf(pattern.extension()));
}

}  // namespace

void runRender(const Options& options, const CommandFlags& flags) {
  const bool toStream = flags.output == "-";
  const std::filesystem::path output = toStream ? "" : pathOf(flags.output);
  if (toStream && flags.json) throw UsageError("--json and -o - both want standard output");
  std::optional<glm::ivec2> range;
  if (!flags.frameRange.empty())
    range =
        readOption("--frame-range", [&] { return readPair(flags.frameRange, ':', 0, 1000000000); });
  if (!toStream) checkPictureName(output);

  const std::unique_ptr<RenderContext> context = openContext(options);
  const Flight flight(flags.path.empty() ? "still" : flags.path, flags.frames, options,
                      context->scene(), flags.framesPerSecond);
  const glm::ivec2 frames = range.value_or(glm::ivec2(0, flight.frames()));
  if (frames.x >= frames.y || frames.y > flight.frames()) {
    throw UsageError(
        "--frame-range A:B draws frames A up to but not including B, and needs A < B <= " +
        std::to_string(flight.frames()));
  }
  const glm::ivec2 size = pictureSize(options);
  const glm::ivec2 savedSize = enlargedSize(size, flight.shot(0).options.scale);
  const auto fileOf = [&](int frame) {
    // A device such as /dev/null takes every frame. Numbering it would make files beside it.
    std::error_code ignored;
    const bool takesAll = isDevice(output) && !is_fifo(output, ignored);
    return flight.frames() > 1 && !takesAll ? frameFile(output, frame) : output;
  };
  if (!toStream) {
    // A path file is never a PNG, so it needs no place among the inputs.
    for (int frame = frames.x; frame < frames.y; ++frame)
      checkPictureOutput(fileOf(frame), context->scene().files);
    checkWritable(fileOf(frames.x));
  }

  struct Drawn {
    Shot shot;
    Image picture;
    std::string png;
  };
  const Listener listener = consoleListener();
  Json files = Json::array();
  // Compressing takes far longer than drawing, so each thread compresses a frame of its own.
  const int atOnce = std::min(threadCount(options.settings.threads), 8);
  for (int first = frames.x; first < frames.y; first += atOnce) {
    std::vector<Drawn> batch;
    for (int frame = first; frame < std::min(first + atOnce, frames.y); ++frame) {
      Drawn& drawn = batch.emplace_back(Drawn{flight.shot(frame), Image(size.x, size.y), {}});
      context->draw(drawn.shot.camera, settingsFor(drawn.shot.options, size),
                    drawn.shot.options.time, framebufferOf(drawn.picture));
    }
    parallelFor(batch.size(), atOnce, [&](std::size_t i, int) {
      batch[i].png = encodeCapture(batch[i].picture, batch[i].shot.options, batch[i].shot.camera,
                                   output.parent_path());
    });
    for (int frame = first; const Drawn& drawn : batch) {
      const std::filesystem::path file = fileOf(frame++);
      toStream ? print(drawn.png) : replaceFile(file, drawn.png);
      files.push_back(textOf(file));
    }
    if (flight.frames() > 1) {
      listener.progress("frame " + std::to_string(files.size()) + " of " +
                            std::to_string(frames.y - frames.x) + ",",
                        static_cast<double>(files.size()) / (frames.y - frames.x));
    }
  }
  if (flight.frames() > 1) say("wrote " + std::to_string(files.size()) + " frame(s)");
  if (flags.json)
    printReport({{"files", files}, {"width", savedSize.x}, {"height", savedSize.y}}, true);
}

}  // namespace spanline
