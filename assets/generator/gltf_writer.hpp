#pragma once

#include <filesystem>

#include "model.hpp"

namespace spanline::demo {

/// Writes demo.gltf, demo.bin and the textures.
void writeGltf(const Model& model, const std::filesystem::path& folder);

}  // namespace spanline::demo
