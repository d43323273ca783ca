#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "scene/image.hpp"

namespace spanline {

/// A PNG file's bytes. `note` is UTF-8, and goes in a text chunk with the keyword "Spanline".
std::string encodePng(const Image& image, std::string_view note = {});

bool isPng(std::string_view bytes);

struct PngHeader {
  std::uint32_t width;
  std::uint32_t height;
  int bitsPerPixel;
};

/// Throws `Error` if any chunk claims more than the file holds.
PngHeader headerOfPng(std::string_view bytes);

/// The note that `encodePng` stored, if there is one. Throws `Error` if the file is damaged.
std::optional<std::string> noteOfPng(std::string_view bytes);

}  // namespace spanline
