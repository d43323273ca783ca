#pragma once

#include "formats/file_system.hpp"
#include "scene/scene.hpp"
#include "spanline/loading.hpp"

namespace spanline {

/// Opens an OBJ, glTF, GLB, BSP, PAK, MDL, SPR or image file. Errors and warnings name the file.
Scene loadScene(const std::filesystem::path& file, const LoadOptions& options = {},
                const Listener& listener = {}, const FileSystem& files = DiskFiles());

/// Opens a scene that is about to be baked, ignoring whatever light is stored beside it.
Scene loadWithoutStoredLight(const std::filesystem::path& file, const LoadOptions& options,
                             const Listener& listener);

enum class SceneKind { Unknown, Image, Obj, Gltf, Quake, Pak };

constexpr std::size_t kBytesThatTellKind = 256;

/// Tells the kind of scene by the file's extension, or if that says nothing by its first bytes.
SceneKind kindOfScene(const std::filesystem::path& file, std::string_view start);

}  // namespace spanline
