#include <future>

#include "app/captures/flight.hpp"
#include "app/captures/stored_view.hpp"
#include "cli/output.hpp"
#include "cli/render.hpp"
#include "formats/files.hpp"
#include "formats/pixel_bytes.hpp"
#include "threads/parallel.hpp"

namespace spanline {
namespace {

/// Where the frame's number goes in a name, and how many digits it has at least.
struct Numbering {
  std::string before;
  std::string after;
  std::size_t width;
};

/// Reads a "%d" or "%03d" in a file's name.
std::optional<Numbering> numberingIn(const std::filesystem::path& pattern) {
  const std::string stem = textOf(pattern.stem());
  const std::size_t percent = stem.find('%');
  const std::size_t end = stem.find_first_not_of("0123456789", percent + 1);
  if (percent == std::string::npos || end > percent + 3 || stem[end] != 'd') return std::nullopt;
  return Numbering{stem.substr(0, percent), stem.substr(end + 1),
                   std::stoul("0" + stem.substr(percent + 1, end - percent - 1))};
}

/// "turn.png" becomes "turn-0007.png", and "f%03d.png" becomes "f007.png".
std::filesystem::path frameFile(const std::filesystem::path& pattern, int frame) {
  const auto [before, after, width] =
      numberingIn(pattern).value_or(Numbering{textOf(pattern.stem()) + "-", "", 4});
  std::string digits = std::to_string(frame);
  digits.insert(0, width - std::min(width, digits.size()), '0');
  return pattern.parent_path() / pathOf(before + digits + after + textOf(pattern.extension()));
}

/// A clip alone does not make a sequence, as one picture of it may be all that is wanted.
bool asksForSequence(const CommandFlags& flags) {
  return !flags.path.empty() || flags.framesPerSecond || !flags.frameRange.empty() ||
         numberingIn(pathOf(flags.output));
}

/// A frame on its way out. It keeps its memory for the next one.
struct OutgoingFrame {
  Shot shot;
  Image picture;
  std::string encoded;

  /// Readies `bytes`. A PNG names its scene relative to `folder`.
  void encode(StreamFormat format, const std::filesystem::path& folder) {
    if (format == StreamFormat::Png) {
      encoded = encodeCapture(picture, shot.options, shot.camera, folder);
      return;
    }
    picture = enlarged(std::move(picture), shot.options.scale);
    if (format == StreamFormat::Bgra) return;
    const std::string header =
        "P6\n" + std::to_string(picture.width) + " " + std::to_string(picture.height) + "\n255\n";
    encoded.resize(header.size() + 3 * picture.pixels.size());
    header.copy(encoded.data(), header.size());
    writeRgb(picture.pixels, reinterpret_cast<std::uint8_t*>(&encoded[header.size()]));
  }
  std::string_view bytes(StreamFormat format) const {
    if (format != StreamFormat::Bgra) return encoded;
    return {reinterpret_cast<const char*>(picture.pixels.data()),
            sizeof(Pixel) * picture.pixels.size()};
  }
};

}  // namespace

Rendered renderFrames(RenderContext& context, const Options& options, const CommandFlags& flags) {
  const bool toStream = flags.output == "-";
  const std::filesystem::path output = toStream ? "" : pathOf(flags.output);
  const Flight flight(flags.path.empty() ? "still" : flags.path,
                      asksForSequence(flags) ? flags.frames : flags.frames.value_or(1), options,
                      context.scene(), flags.framesPerSecond.value_or(60));
  const glm::ivec2 frames = frameRangeOf(flags, flight.frames());
  Rendered done{{}, enlargedSize(pictureSize(options), flight.shot(0).options.scale)};
  const auto fileOf = [&](int frame) {
    // A device such as /dev/null takes every frame. Numbering it would make files beside it.
    std::error_code ignored;
    const bool takesAll = isDevice(output) && !is_fifo(output, ignored);
    return flight.frames() > 1 && !takesAll ? frameFile(output, frame) : output;
  };
  if (!toStream) {
    // A path file is never a PNG, so it needs no place among the inputs.
    for (int frame = frames.x; frame < frames.y; ++frame)
      checkOutput(fileOf(frame), Output::Png, context.scene().files);
    checkWritable(fileOf(frames.x));
  }

  const auto write = [&, listener = consoleListener()](std::span<const OutgoingFrame> batch) {
    for (const OutgoingFrame& outgoing : batch) {
      const std::filesystem::path file = fileOf(frames.x + static_cast<int>(done.files.size()));
      const std::string_view bytes = outgoing.bytes(flags.stream);
      toStream ? print(bytes) : replaceFile(file, bytes);
      done.files.push_back(textOf(file));
    }
    if (flight.frames() == 1) return;
    const int count = frames.y - frames.x;
    listener.progress(
        "frame " + std::to_string(done.files.size()) + " of " + std::to_string(count) + ",",
        static_cast<double>(done.files.size()) / count);
  };

  // Compressing takes far longer than drawing, so each thread compresses a frame of its own. One
  // batch is written while the next is drawn, unless there is to be only one thread.
  const int threads = threadCount(options.settings.threads);
  const int atOnce = flags.stream == StreamFormat::Png ? std::min(threads, 8) : 1;
  std::vector<OutgoingFrame> batch;
  std::vector<OutgoingFrame> previous;
  std::future<void> writing;
  for (int first = frames.x; first < frames.y; first += atOnce) {
    batch.resize(std::min(atOnce, frames.y - first));
    for (int frame = first; OutgoingFrame & outgoing : batch) {
      outgoing.shot = flight.shot(frame++);
      drawShot(context, outgoing.shot, outgoing.picture);
    }
    parallelFor(batch.size(), atOnce,
                [&](std::size_t i, int) { batch[i].encode(flags.stream, output.parent_path()); });
    if (writing.valid()) writing.get();
    if (threads == 1 || first + atOnce >= frames.y) {
      write(batch);
    } else {
      batch.swap(previous);
      writing = std::async(std::launch::async, std::cref(write), std::span(previous));
    }
  }
  if (flight.frames() > 1) say("wrote " + std::to_string(done.files.size()) + " frame(s)");
  return done;
}

}  // namespace spanline
