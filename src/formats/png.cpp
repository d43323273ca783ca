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

/// Each chunk's type and data, up to the last.
std::vector<std::string_view> chunksOf(std::string_view bytes) {
  if (!isPng(bytes)) throw Error("not a PNG file");
  std::vector<std::string_view> chunks;
  for (std::size_t at = kSignature.size(); chunks.empty() || !chunks.back().starts_with("IEND");) {
    const std::size_t left = bytes.size() - at;
    if (left < kChunkFrame || bigEndianAt(bytes, at) > left - kChunkFrame)
      throw Error("the PNG file is cut off");
    chunks.push_back(bytes.substr(at + 4, std::size_t{bigEndianAt(bytes, at)} + 4));
    at += chunks.back().size() + 8;
  }
  return chunks;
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

PngHeader headerOfPng(std::string_view bytes) {
  const std::vector<std::string_view> chunks = chunksOf(bytes);
  // Apple's PNG is blue first, with alpha multiplied in.
  if (chunks[0].starts_with("CgBI"))
    throw Error("PNG images packed for iOS cannot be read; convert it to plain PNG");
  if (!chunks[0].starts_with("IHDR") || chunks[0].size() < 17)
    throw Error("the PNG file has no header");
  constexpr std::array kChannelsByType{1, 1, 3, 1, 2, 1, 4, 1};
  return {bigEndianAt(chunks[0], 4), bigEndianAt(chunks[0], 8),
          static_cast<std::uint8_t>(chunks[0][12]) * kChannelsByType[chunks[0][13] & 7]};
}

std::optional<std::string> noteOfPng(std::string_view bytes) {
  for (const std::string_view chunk : chunksOf(bytes)) {
    if (!chunk.starts_with(kNoteStart)) continue;
    if (checksumOf(chunk) != bigEndianAt(bytes, chunk.data() + chunk.size() - bytes.data()))
      throw Error("the stored view is damaged: its checksum is wrong");
    return std::string(chunk.substr(kNoteStart.size()));
  }
  return std::nullopt;
}

}  // namespace spanline
