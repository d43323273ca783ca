#include "app/hud/panel_painter.hpp"

#include "picture/canvas.hpp"
#include "threads/parallel.hpp"

namespace spanline {
namespace {

/// Goes `weight`/256 of the way from a to b. Red and blue are a byte apart, so one multiply does
/// both.
Pixel mixOpaque(Pixel a, Pixel b, Pixel weight) {
  const auto mix = [&](Pixel mask) {
    return ((a & mask) * (256 - weight) + (b & mask) * weight) >> 8U & mask;
  };
  return kOpaque | mix(0xFF00FF) | mix(0x00FF00);
}

/// The bilinear filter, which keeps the lettering whole at any angle. `at` must lie on the image.
Pixel filtered(const Image& image, const vec2& at) {
  const int s = std::clamp(static_cast<int>(at.s * 256) - 128, 0, (image.width - 1) * 256 - 1);
  const int t = std::clamp(static_cast<int>(at.t * 256) - 128, 0, (image.height - 1) * 256 - 1);
  const Pixel* upper = &image.at(s / 256, t / 256);
  const Pixel* lower = upper + image.width;
  return mixOpaque(mixOpaque(upper[0], upper[1], s % 256), mixOpaque(lower[0], lower[1], s % 256),
                   t % 256);
}

}  // namespace

Image PanelPainter::textureOf(const Face& face) {
  constexpr Pixel kBrass = 0xFFE8B84A;
  const double scale = 1.0 * face.width / Panel::kWidth;
  const auto scaled = [&](int texels) { return static_cast<int>(std::lround(texels * scale)); };
  Image image(face.width, scaled(Panel::kHeight), 0xFF8A6A2C);
  const Canvas canvas(framebufferOf(image));
  const Font font(static_cast<int>(std::lround(9.6 * scale)));
  canvas.fill(scaled(2), scaled(2), image.width - 2 * scaled(2), image.height - 2 * scaled(2),
              0xFF1E222B);
  for (std::size_t i = 0; i < face.items.size(); ++i) {
    const Panel::Item& item = face.items[i];
    const glm::ivec2 corner(scaled(item.area.x), scaled(item.area.y));
    const Area area{corner.x, corner.y, scaled(item.area.right()) - corner.x,
                    scaled(item.area.bottom()) - corner.y};
    const int y = area.y + (area.height - font.lineHeight()) / 2;
    if (item.setting.empty()) {
      canvas.text(area.x, y, item.label, kBrass, font);
      continue;
    }
    canvas.fill(area, item.lit ? kBrass : 0xFF39404F);
    if (face.hovered == i) canvas.fill(area, 0x50FFFFFF);
    canvas.text(area.x + (area.width - font.widthOf(item.label)) / 2, y, item.label,
                item.lit ? kOpaque : kWhite, font);
  }
  return image;
}

std::optional<Area> PanelPainter::paint(const Session& session, const Framebuffer& viewport) {
  const Panel& panel = *session.panel;
  const Projection projection = session.projection();
  const Area bounds = panel.boundsIn(projection);
  if (bounds.width <= 0 || bounds.height <= 0) return std::nullopt;

  // The texture has a little more than a texel for each pixel, so it is sharp from near and far.
  Face face{Panel::itemsFor(session.options), std::nullopt, Panel::kWidth / 4};
  while (face.width < bounds.width && face.width < 8 * Panel::kWidth) face.width += face.width / 4;
  if (const std::optional<dvec2> at = panel.texelAt(projection, session.pointer)) {
    for (std::size_t i = 0; i < face.items.size(); ++i) {
      if (face.items[i].area.holds(*at)) face.hovered = i;
    }
  }
  if (face != face_) texture_ = textureOf(face_ = face);

  const vec2 size(texture_.width, texture_.height);
  const Gradients g =
      projection.gradients(panel.plane)
          .mapped({dvec2(size.x / Panel::kWidth, 0), dvec2(0, size.y / Panel::kHeight), dvec2(0)});
  const vec3 step = dvec3(g.H.x, g.I.x, g.J.x) / g.volume;
  parallelFor(bounds.height, session.options.settings.threads, [&](std::size_t row, int) {
    const int y = bounds.y + static_cast<int>(row);
    const dvec3 D(bounds.x + 0.5, y + 0.5, 1);
    const vec3 first = dvec3(dot(g.H, D), dot(g.I, D), dot(g.J, D)) / g.volume;
    Pixel* const pixels = viewport.row(y) + bounds.x;
    for (int i = 0; i < bounds.width; ++i) {
      const vec3 abc = first + step * static_cast<float>(i);
      const vec2 at = vec2(abc) / abc.z;
      if (abc.z > 0 && at.s >= 0 && at.t >= 0 && at.s < size.x && at.t < size.y)
        pixels[i] = filtered(texture_, at);
    }
  });
  return bounds;
}

}  // namespace spanline
