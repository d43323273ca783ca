#pragma once

#include "formats/quake/bsp.hpp"
#include "formats/quake/game.hpp"
#include "scene/material.hpp"

namespace spanline::quake {

/// Adds a material for each of a BSP file's textures, and a last one for faces that name none.
/// Returns, for each of those that is a stand-in, what became of its texture.
std::vector<std::string> readMaterials(const Bsp& bsp, Game& game, std::vector<Material>& all);

}  // namespace spanline::quake
