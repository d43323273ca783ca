#pragma once

// What a level's first entity says of its air, its water and its sky.

#include "formats/quake/entities.hpp"
#include "formats/quake/game.hpp"
#include "scene/scene.hpp"

namespace spanline::quake {

std::optional<LevelFog> fogOf(const Entity& world, const Listener& listener);

/// How opaque the liquid with this texture is.
float alphaOfLiquid(const Entity& world, std::string_view texture);

/// If the world names a sky box and the game has it, puts that in the place of each sky texture.
void addSkyBox(const Entity& world, Game& game, std::span<Material> materials);

}  // namespace spanline::quake
