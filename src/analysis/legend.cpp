#include "analysis/legend.hpp"

namespace spanline {
namespace {

/// From 1/16 of a texel on, each colour stands for four times the error of the one before.
constexpr std::array<Swatch, 7> kErrorScale{{{"0", 0xFF000000},
                                             {"1/16", 0xFF2B2A8C},
                                             {"1/4", 0xFF1F8FB5},
                                             {"1", 0xFF3DC45A},
                                             {"4", 0xFFF5D327},
                                             {"16", 0xFFF0542B},
                                             {"64+", 0xFFFFE9F5}}};
constexpr std::array<Swatch, 7> kMipScale{{{"0", 0xFF3D6FE0},
                                           {"1", 0xFF2FC2C9},
                                           {"2", 0xFF4CC94C},
                                           {"3", 0xFFEAD83A},
                                           {"4", 0xFFF08A2B},
                                           {"5", 0xFFE23B3B},
                                           {"6+", 0xFFC54BD8}}};

int swatchWidth(const Font& font) {
  return font.widthOf("1/16") + font.size() / 3;
}

}  // namespace

std::span<const Swatch> swatchesOf(View view) {
  if (view == View::Error) return kErrorScale;
  if (view == View::Mips) return kMipScale;
  return {};
}

glm::ivec2 legendSize(View view, const Font& font) {
  const auto count = static_cast<int>(swatchesOf(view).size());
  if (count == 0) return glm::ivec2(0);
  return {count * swatchWidth(font) + font.size(), 2 * font.lineHeight() + font.size()};
}

void drawLegend(View view, const Canvas& canvas, const Font& font, const glm::ivec2& corner) {
  const glm::ivec2 size = legendSize(view, font);
  if (size.x == 0) return;
  canvas.fill(corner.x, corner.y, size.x, size.y, 0xFF30343C);
  const int cell = swatchWidth(font);
  const int bar = font.size() / 2;
  int x = corner.x + font.size() / 2;
  const int y = corner.y + font.size() / 4 + font.lineHeight();
  canvas.text(x, y - font.lineHeight(), view == View::Error ? "Texels from exact" : "Mip level",
              kWhite, font);
  for (const Swatch& swatch : swatchesOf(view)) {
    canvas.fill(x, y, cell, bar, swatch.colour);
    canvas.text(x + (cell - font.widthOf(swatch.label)) / 2, y + bar, swatch.label, kWhite, font);
    x += cell;
  }
}

void addLegend(View view, const Framebuffer& picture) {
  if (swatchesOf(view).empty()) return;
  const glm::ivec2 room(picture.width, picture.height);
  const Font font(std::max(std::min(room.x / 80, room.y / 45), 8));
  const glm::ivec2 size = legendSize(view, font);
  if (room.x < 1.5 * size.x || room.y < 5 * size.y) return;
  drawLegend(view, Canvas(picture), font, room - size - font.size() / 2);
}

}  // namespace spanline
