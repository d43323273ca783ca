#pragma once

// One function for each kind of scene. Each throws `Error` with the cause.

#include "formats/sources.hpp"
#include "scene/mesh.hpp"

namespace spanline {

Mesh readObj(std::string bytes, Sources& sources);
Mesh readGltf(std::string bytes, Sources& sources);
/// A BSP level, or a PAK of them.
Mesh readQuake(const std::string& bytes, Sources& sources);
/// An image, on a floor and a cube.
Mesh readImageScene(std::string_view bytes);

}  // namespace spanline
