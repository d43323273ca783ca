#include "lab/canvas.hpp"

#include <stb_easy_font.h>

#include <charconv>

namespace spanline {
namespace {

/// The font has printable ASCII only, and reads outside its tables for anything else.
std::string printable(std::string_view text) {
  std::string result;
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    const bool continuesUtf8 = (code & 0xC0U) == 0x80;
    if (!continuesUtf8) result += code < 32 ? ' ' : (code < 127 ? letter : '?');
  }
  return result;
}

/// Source over destination, neither with its alpha multiplied in.
Pixel over(Pixel front, Pixel back) {
  if (front >= kOpaque || back >> 24U == 0) return front;
  const glm::ivec4 top = channelsOf(front);
  const glm::ivec4 bottom = channelsOf(back);
  const int under = bottom.a * (255 - top.a) / 255;
  const glm::ivec4 mixed = (top * top.a + bottom * under) / (top.a + under);
  return packPixel(mixed.r, mixed.g, mixed.b, top.a + under);
}

}  // namespace

void Canvas::fill(int x, int y, int width, int height, Pixel colour) const {
  for (int row = std::max(y, 0); row < std::min(y + height, target_.height); ++row) {
    Pixel* pixels = target_.row(row);
    for (int column = std::max(x, 0); column < std::min(x + width, target_.width); ++column) {
      pixels[column] = over(colour, pixels[column]);
    }
  }
}

void Canvas::line(dvec2 from, dvec2 to, Pixel colour, int thickness) const {
  if (!isFinite(from) || !isFinite(to)) return;
  const dvec2 size(width(), height());
  const dvec2 along = to - from;
  double enter = 0;
  double leave = 1;
  for (int axis = 0; axis < 2; ++axis) {
    if (along[axis] == 0 && (from[axis] < 0 || from[axis] > size[axis])) return;
    if (along[axis] == 0) continue;
    const double low = -from[axis] / along[axis];
    const double high = (size[axis] - from[axis]) / along[axis];
    enter = std::max(enter, std::min(low, high));
    leave = std::min(leave, std::max(low, high));
  }
  if (enter > leave) return;
  to = clamp(from + along * leave, dvec2(0), size);
  from = clamp(from + along * enter, dvec2(0), size);
  const int steps =
      static_cast<int>(std::max(std::abs(to.x - from.x), std::abs(to.y - from.y))) + 1;
  for (int i = 0; i <= steps; ++i) {
    const glm::ivec2 at = mix(from, to, static_cast<double>(i) / steps);
    fill(at.x - thickness / 2, at.y - thickness / 2, thickness, thickness, colour);
  }
}

void Canvas::text(int x, int y, std::string_view text, Pixel colour, int scale) const {
  struct Corner {
    float x, y, z;
    std::uint32_t colour;
  };
  constexpr std::size_t kMostStrokesInLetter = 16;
  std::string letters = printable(text);
  std::vector<std::array<Corner, 4>> strokes(letters.size() * kMostStrokesInLetter);
  strokes.resize(stb_easy_font_print(0, 0, letters.data(), nullptr, strokes.data(),
                                     static_cast<int>(strokes.size() * sizeof strokes[0])));
  for (const auto& stroke : strokes) {
    const glm::ivec2 low = glm::ivec2(stroke[0].x, stroke[0].y) * scale;
    const glm::ivec2 high = glm::ivec2(stroke[2].x, stroke[2].y) * scale;
    fill(x + low.x, y + low.y, high.x - low.x, high.y - low.y, colour);
  }
}

int Canvas::textWidth(std::string_view text, int scale) {
  return stb_easy_font_width(printable(text).data()) * scale;
}

void Canvas::paste(int x, int y, const Image& image) const {
  for (int row = 0; row < image.height; ++row) {
    for (int column = 0; column < image.width; ++column)
      fill(x + column, y + row, 1, 1, image.at(column, row));
  }
}

std::string decimal(double value, int decimals) {
  std::array<char, 400> digits{};
  const auto result = std::to_chars(digits.data(), digits.data() + digits.size(), value,
                                    std::chars_format::fixed, decimals);
  return {digits.data(), result.ptr};
}

}  // namespace spanline
