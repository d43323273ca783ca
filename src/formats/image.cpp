#include "formats/image.hpp"

#include <stb_image.h>

#include "scene/limits.hpp"
#include "spanline/loading.hpp"

namespace spanline {
namespace {

std::string whyUnreadable(std::string_view bytes) {
  for (const auto& [mark, name] :
       std::initializer_list<std::pair<const char*, std::string>>{{"WEBP", "WebP"},
                                                                  {"DDS ", "DDS"},
                                                                  {"KTX", "KTX"},
                                                                  {"II*", "TIFF"},
                                                                  {"MM", "TIFF"},
                                                                  {"v/1", "OpenEXR"},
                                                                  {"ftypavi", "AVIF"}}) {
    if (bytes.substr(0, 12).find(mark) != std::string_view::npos)
      return name + " images cannot be read; convert it to PNG";
  }
  return "the image is damaged, too large, or not PNG, JPEG, BMP, TGA, GIF, PSD or PNM";
}

/// stb_image makes up the pixels that a raw format lacks, and allocates whatever a header claims.
double leastBytesFor(std::string_view bytes, double pixels, int channels) {
  const bool rawTga = bytes.size() > 18 && bytes[1] == 0 && (bytes[2] == 2 || bytes[2] == 3);
  if (rawTga) return pixels * (bytes[16] / 8.0);
  if (bytes.starts_with("P5") || bytes.starts_with("P6")) return pixels * channels;
  if (bytes.starts_with("BM") && bytes.size() > 28) return pixels * (bytes[28] / 8.0);
  // Deflate packs at most 1032 bytes into one, and a pixel has a bit at least.
  return pixels / (8 * 1032);
}

}  // namespace

Image decodeImage(std::string_view bytes) {
  const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
  const int size = static_cast<int>(std::min<std::size_t>(bytes.size(), 1U << 30U));
  int width = 0;
  int height = 0;
  int channels = 0;
  if (stbi_info_from_memory(data, size, &width, &height, &channels) == 0)
    throw Error(whyUnreadable(bytes));
  const double rows = std::abs(static_cast<double>(height));  // a top-down BMP's is negative
  const std::string shape = std::to_string(width) + "x" + std::to_string(height);
  if (width < 1 || rows < 1 || width > limits::kTextureSide || rows > limits::kTextureSide) {
    throw Error("the image is " + shape + "; the limit is " + std::to_string(limits::kTextureSide) +
                " a side");
  }
  if (leastBytesFor(bytes, width * rows, channels) > size)
    throw Error("the image claims " + shape + " pixels, more than its file holds");
  const std::unique_ptr<stbi_uc, void (*)(void*)> rgba(
      stbi_load_from_memory(data, size, &width, &height, &channels, 4), stbi_image_free);
  if (!rgba) throw Error(whyUnreadable(bytes));
  Image image(width, height);
  const stbi_uc* from = rgba.get();
  for (Pixel& pixel : image.pixels) {
    pixel = packPixel(from[0], from[1], from[2], from[3]);
    from += 4;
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
