#pragma once

#include "formats/quake/model.hpp"
#include "formats/quake/palette.hpp"

namespace spanline::quake {

/// Walks through an MDL or SPR file, in which each part starts where the last one ends.
class ModelReader {
 public:
  explicit ModelReader(std::string_view bytes) : file_{bytes, "the file"} {}

  Bytes take(std::int64_t length, std::string_view name) {
    const Bytes part = file_.part(at_, length, name);
    at_ += length;
    return part;
  }
  IndexedPicture takePicture(std::int64_t width, std::int64_t height) {
    const IndexedPicture picture(file_, at_, width, height);
    at_ += width * height;
    return picture;
  }
  /// Reads the start of a skin or a frame, and returns how long each of its members lasts. It has
  /// one, or else is a group, whose count is followed by `boxBytes` and then the times.
  std::vector<float> takeMembers(std::int64_t boxBytes = 0);

 private:
  Bytes file_;
  std::int64_t at_ = 0;
};

/// Returns a count that a file gives, once it is known to be from 1 to `most`.
std::int64_t checkedCount(std::int64_t count, std::int64_t most, const std::string& of);

AnimatedModel readMdl(ModelReader file, Game& game);
AnimatedModel readSpr(ModelReader file, Game& game);

}  // namespace spanline::quake
