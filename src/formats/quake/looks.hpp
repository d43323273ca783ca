#pragma once

#include "formats/quake/entities.hpp"
#include "scene/material.hpp"

namespace spanline::quake {

/// How an entity or a face departs from the material of its texture.
struct Look {
  std::optional<float> alpha{};
  bool additive = false;
  std::optional<Pixel> colour{};  ///< It takes the place of the texture.
  bool litLiquid = false;

  bool isInvisible() const { return alpha == 0.0F; }
};

/// What an entity's "alpha", or its render mode in Half-Life, asks for.
Look lookOf(const Entity& entity);

/// Makes variants of a scene's materials, once for each look.
class Variants {
 public:
  explicit Variants(std::vector<Material>& materials) : materials_(materials) {}

  /// The number of a material that is `material` with that look.
  std::uint32_t of(std::uint32_t material, const Look& look);

 private:
  std::vector<Material>& materials_;
  std::map<std::tuple<std::uint32_t, float, bool, std::optional<Pixel>, bool>, std::uint32_t> made_;
};

}  // namespace spanline::quake
