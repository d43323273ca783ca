#include "formats/png.hpp"

// Private to this file, as stb_image is to its own.
#define STB_IMAGE_WRITE_STATIC
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STBI_WRITE_NO_STDIO
#include <stb_image_write.h>

#include "spanline/loading.hpp"

namespace spanline {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kSignature = "\x89PNG\r\n\x1A\n";
/// The chunk's type and keyword; then no compression, no language and no translated keyword.
constexpr std::string_view kNoteStart = "iTXtSpanline\0\0\0\0\0"sv;
/// A chunk's length, type and checksum.
constexpr std::size_t kChunkFrame = 12;

std::uint32_t checksumOf(std::string_view bytes) {
  std::uint32_t crc = ~0U;
  for (const char byte : bytes) {
    crc ^= static_cast<unsigned char>(byte);
    for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1U) ^ ((crc & 1U) != 0 ? 0xEDB88320 : 0);
  }
  return ~crc;
}

std::string bigEndian(std::uint32_t value) {
  return {static_cast<char>(value >> 24U), static_cast<char>(value >> 16U),
          static_cast<char>(value >> 8U), static_cast<char>(value)};
}

std::uint32_t bigEndianAt(std::string_view bytes, std::size_t at) {
  std::uint32_t value = 0;
  for (const char byte : bytes.substr(at, 4))
    value = value << 8U | static_cast<unsigned char>(byte);
  return value;
}

}  // namespace

std::string encodePng(const Image& image, std::string_view note) {
  const bool opaque = std::ranges::all_of(image.pixels, [](Pixel p) { return p >= kOpaque; });
  const int channels = opaque ? 3 : 4;
  std::vector<std::uint8_t> rows(image.pixels.size() * channels);
  for (std::size_t i = 0; i < image.pixels.size(); ++i) {
    const glm::ivec4 rgba = channelsOf(image.pixels[i]);
    for (int c = 0; c < channels; ++c) rows[i * channels + c] = static_cast<std::uint8_t>(rgba[c]);
  }
  std::string png;
  const auto append = [](void* to, void* data, int size) {
    static_cast<std::string*>(to)->append(static_cast<const char*>(data), size);
  };
  if (stbi_write_png_to_func(append, &png, image.width, image.height, channels, rows.data(), 0) ==
      0) {
    throw std::bad_alloc();
  }
  if (!note.empty()) {
    const std::string chunk = std::string(kNoteStart) + std::string(note);
    const std::size_t afterHeader = kSignature.size() + kChunkFrame + 13;
    png.insert(afterHeader, bigEndian(static_cast<std::uint32_t>(chunk.size() - 4)) + chunk +
                                bigEndian(checksumOf(chunk)));
  }
  return png;
}

bool isPng(std::string_view bytes) {
  return bytes.starts_with(kSignature);
}

std::optional<std::string> noteOfPng(std::string_view bytes) {
  if (!isPng(bytes)) throw Error("not a PNG file");
  for (std::size_t at = kSignature.size();;) {
    const std::size_t left = bytes.size() - at;
    if (left < kChunkFrame || bigEndianAt(bytes, at) > left - kChunkFrame) {
      throw Error("the PNG file is cut off");
    }
    const std::size_t length = bigEndianAt(bytes, at);
    const std::string_view chunk = bytes.substr(at + 4, length + 4);
    if (chunk.starts_with("IEND")) return std::nullopt;
    if (chunk.starts_with(kNoteStart)) {
      if (checksumOf(chunk) != bigEndianAt(bytes, at + 8 + length)) {
        throw Error("the stored view is damaged: its checksum is wrong");
      }
      return std::string(chunk.substr(kNoteStart.size()));
    }
    at += length + kChunkFrame;
  }
}

}  // namespace spanline
