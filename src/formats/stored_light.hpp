#pragma once

// Baked light, kept in a file beside its scene. docs/formats.md has the layout.

#include "scene/scene.hpp"

namespace spanline {

inline std::filesystem::path lightFileFor(std::filesystem::path scene) {
  return scene += ".light";
}

inline bool isStoredLight(std::string_view bytes) {
  return bytes.starts_with("SPLT");
}

std::string encodeLight(const Scene& scene);

/// Gives the scene its lightmaps. Throws `Error`, and changes nothing, if they do not fit it.
void decodeLight(std::string_view bytes, Scene& scene);

}  // namespace spanline
