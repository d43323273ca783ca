#include "formats/image.hpp"

// Private to this file, so that a program may have its own stb_image, with its own settings.
#define STB_IMAGE_STATIC
#define STB_IMAGE_IMPLEMENTATION
#define STBI_NO_STDIO
#define STBI_NO_PIC
#include <stb_image.h>

#include "formats/png.hpp"
#include "formats/text.hpp"
#include "scene/limits.hpp"

namespace spanline {
namespace {

constexpr std::string_view kJpegStart = "\xFF\xD8";

std::string whyUnreadable(std::string_view bytes) {
  for (const auto& [mark, name] :
       std::initializer_list<std::pair<const char*, std::string>>{{"WEBP", "WebP"},
                                                                  {"DDS ", "DDS"},
                                                                  {"KTX", "KTX"},
                                                                  {"II*", "TIFF"},
                                                                  {"MM", "TIFF"},
                                                                  {"v/1", "OpenEXR"},
                                                                  {"ftypavi", "AVIF"},
                                                                  {"ftyphei", "HEIC"}}) {
    if (bytes.substr(0, 12).find(mark) != std::string_view::npos)
      return name + " images cannot be read; convert it to PNG";
  }
  if (bytes.starts_with(kJpegStart)) return "the JPEG is damaged, 12-bit or arithmetic-coded";
  if (bytes.starts_with("BM")) return "the BMP is damaged or run-length coded";
  return "the image is damaged, too large, or not PNG, JPEG, BMP, TGA, GIF, PSD or binary PNM";
}

bool isPnm(std::string_view bytes) {
  return bytes.starts_with("P5") || bytes.starts_with("P6");
}

/// The fourth word of a PNM header, which is the value of white.
std::string whiteOfPnm(std::string_view bytes) {
  LineReader reader(bytes.substr(0, 4096));
  int count = 0;
  while (const auto line = reader.next()) {
    for (std::string_view words = line->substr(0, line->find('#')); !words.empty();) {
      const std::string_view word = takeWord(words);
      if (++count == 4) return std::string(word);
    }
  }
  return "";
}

/// stb_image allocates whatever a header claims, and in most formats makes up the pixels that the
/// file lacks. This is the least that they take, at each format's best packing.
double leastBytesFor(std::string_view bytes, double pixels, int channels) {
  const auto byteAt = [&](std::size_t at) {
    return at < bytes.size() ? static_cast<double>(static_cast<std::uint8_t>(bytes[at])) : 0;
  };

  if (bytes.starts_with(kJpegStart)) return pixels / 64 / 8;
  if (bytes.starts_with("GIF")) return pixels / 4096;
  if (bytes.starts_with("8BPS") || bytes.starts_with("#?")) return pixels / 64;
  if (bytes.starts_with("BM")) return pixels * byteAt(byteAt(14) == 12 ? 24 : 28) / 8;
  if (isPnm(bytes)) return pixels * channels;
  // TGA has no mark. Its types from 9 are run-length coded.
  return pixels * byteAt(16) / 8 / (byteAt(2) >= 9 ? 128 : 1);
}

void checkSize(std::string_view bytes, std::int64_t width, std::int64_t height, double leastBytes) {
  const std::string shape = std::to_string(width) + "x" + std::to_string(height);
  if (std::min(width, height) < 1 || std::max(width, height) > limits::kTextureSide) {
    throw Error("the image is " + shape + "; the limit is " + std::to_string(limits::kTextureSide) +
                " a side");
  }
  if (leastBytes > static_cast<double>(bytes.size()))
    throw Error("the image claims " + shape + " pixels, more than its file holds");
}

void checkHeader(std::string_view bytes, const stbi_uc* data, int size) {
  if (isPng(bytes)) {
    const PngHeader header = headerOfPng(bytes);
    // Deflate packs at most 1032 bytes into one.
    return checkSize(bytes, header.width, header.height,
                     1.0 * header.width * header.height * header.bitsPerPixel / 8 / 1032);
  }
  int width = 0;
  int height = 0;
  int channels = 0;
  if (stbi_info_from_memory(data, size, &width, &height, &channels) == 0)
    throw Error(whyUnreadable(bytes));
  const std::int64_t rows = std::abs(std::int64_t{height});  // a top-down BMP's is negative
  checkSize(bytes, width, rows, leastBytesFor(bytes, static_cast<double>(width * rows), channels));
  // stb_image takes any PNM's white for 255.
  if (isPnm(bytes) && whiteOfPnm(bytes) != "255")
    throw Error("only PNM images with 255 levels can be read; convert it to PNG");
}

}  // namespace

Image decodeImage(std::string_view bytes) {
  const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
  const int size = static_cast<int>(std::min<std::size_t>(bytes.size(), 1U << 30U));
  int width = 0;
  int height = 0;
  int channels = 0;
  checkHeader(bytes, data, size);
  const std::unique_ptr<stbi_uc, void (*)(void*)> rgba(
      stbi_load_from_memory(data, size, &width, &height, &channels, 4), stbi_image_free);
  if (!rgba) throw Error(whyUnreadable(bytes));
  Image image(width, height);
  const stbi_uc* from = rgba.get();
  Pixel any = 0;
  for (Pixel& pixel : image.pixels) {
    any |= pixel = packPixel(from[0], from[1], from[2], from[3]);
    from += 4;
  }
  // Some programs fill a TGA's fourth byte with zeros, and mean nothing by it.
  if ((any & kOpaque) == 0 && !isPng(bytes) && !bytes.starts_with("GIF")) {
    for (Pixel& pixel : image.pixels) pixel |= kOpaque;
  }
  return image;
}

Coverage coverageOf(const Image& image) {
  std::size_t holes = 0;
  std::size_t partial = 0;
  for (const Pixel pixel : image.pixels) {
    holes += pixel >> 24U < 8;
    partial += pixel >> 24U >= 8 && pixel >> 24U < 248;
  }
  if (holes + partial == 0) return Coverage::Opaque;
  // A soft rim around the holes is still a cut-out.
  return partial * 4 < holes ? Coverage::CutOut : Coverage::Blend;
}

Image standInImage() {
  return checkerImage(64, 64, 8, 0xFFB4AEB4, 0xFF9A5C9A);
}

}  // namespace spanline
