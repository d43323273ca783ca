#pragma once

#include <span>

#include "scene/image.hpp"

namespace spanline {

/// One palette for all the frames of a film, so that a colour never changes from one to the next.
/// It is shown every frame first, then settled, and then turns the frames into indices. A film that
/// has few enough colours keeps them exactly. A pixel that is less than half opaque is a hole.
class FilmPalette {
 public:
  explicit FilmPalette(std::uint64_t pixelsInFilm);

  void observe(const Image& frame);
  void settle();

  /// At most 256, and at most 255 if there are holes. The index after the last stands for a hole.
  std::span<const Pixel> colours() const { return colours_; }
  bool hasHoles() const { return hasHoles_; }
  std::vector<std::uint8_t> indicesOf(const Image& frame);

 private:
  std::uint8_t nearest(Pixel colour) const;

  std::vector<Pixel> colours_;  ///< Until it is settled, these are the first that were seen.
  bool hasHoles_ = false;
  std::vector<Pixel> samples_;
  std::uint64_t sampleStep_;
  std::uint64_t nextSample_ = 0;  ///< Counted from the first pixel of the next frame.
  /// For each of the 2²⁴ colours, whether it has been seen, or later whether its index is known.
  std::vector<bool> known_;
  std::vector<std::uint8_t> indices_;
};

}  // namespace spanline
