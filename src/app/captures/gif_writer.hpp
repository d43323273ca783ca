#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "picture/area.hpp"
#include "picture/film_palette.hpp"

struct GifFileType;

namespace spanline {

inline bool isGif(std::string_view bytes) {
  return bytes.starts_with("GIF87a") || bytes.starts_with("GIF89a");
}

/// Throws `Error` if this build has no library to write GIFs with.
void requireGifLibrary();

/// Encodes a GIF that loops for ever, in memory.
class GifWriter {
 public:
  /// `pixelShape` is the ratio of a pixel's width to its height, as it should be shown.
  GifWriter(const glm::ivec2& size, const glm::ivec2& pixelShape, const FilmPalette& palette);
  GifWriter(const GifWriter&) = delete;
  GifWriter& operator=(const GifWriter&) = delete;

  /// Adds a frame of the palette's indices, to be shown for this many hundredths of a second.
  void add(std::vector<std::uint8_t> indices, int centiseconds);
  /// Ends the file, and returns its bytes.
  std::string finish();

 private:
  Area changedArea(std::span<const std::uint8_t> indices) const;

  glm::ivec2 size_;
  bool hasHoles_;
  int clear_;  ///< The index that lets what is beneath show, or −1 if none is spare.
  std::vector<std::uint8_t> previous_;
  std::string bytes_;
  /// This comes last, as closing it writes to the bytes.
  std::shared_ptr<GifFileType> file_;
};

}  // namespace spanline
