#pragma once

#include "scene/scene.hpp"
#include "spanline/loading.hpp"

namespace spanline {

/// Opens an OBJ, glTF, GLB, BSP, PAK or image file. Errors and warnings name the file.
Scene loadScene(const std::filesystem::path& file, const LoadOptions& options = {},
                const Listener& listener = {});

}  // namespace spanline
