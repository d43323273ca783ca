#include "scene/material.hpp"

namespace spanline {
namespace {

int texelIndex(double repeats, int size, Wrap wrap) {
  if (wrap == Wrap::Repeat) repeats -= std::floor(repeats);
  if (wrap == Wrap::Mirror) repeats = 1 - std::abs(repeats - 2 * std::floor(repeats / 2) - 1);
  return repeats > 0 ? static_cast<int>(std::min(repeats * size, size - 1.0)) : 0;
}

}  // namespace

Pixel TextureMap::texelAt(const dvec2& uv, double time) const {
  const Texture* texture = textureAt(time);
  if (texture == nullptr) return kWhite;
  const dvec2 repeats = transform * dvec3(uv, 1);
  return texture->level(0).at(texelIndex(repeats.x, texture->width(), wrapS),
                              texelIndex(repeats.y, texture->height(), wrapT));
}

}  // namespace spanline
