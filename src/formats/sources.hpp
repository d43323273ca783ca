#pragma once

#include "formats/files.hpp"
#include "scene/mesh.hpp"

namespace spanline {

/// What a loader works with: the scene's file, and the way to those that it refers to.
struct Sources {
  std::filesystem::path file;
  const LoadOptions& options;
  const Listener& listener;
  std::vector<std::filesystem::path> touched{};

  std::string read(const std::filesystem::path& other);

  /// The regular file that `reference` means, from `folder`. It may have backslashes, the wrong
  /// letter case, or be a path on another machine.
  std::optional<std::filesystem::path> find(std::string_view reference,
                                            const std::filesystem::path& folder);
};

/// `folder`/`relative` in any letter case, if it is a regular file.
std::optional<std::filesystem::path> findIgnoringCase(std::filesystem::path folder,
                                                      const std::filesystem::path& relative);

Mesh readObj(std::string bytes, Sources& sources);
Mesh readGltf(std::string bytes, Sources& sources);
/// A BSP level, or a PAK of them.
Mesh readQuake(const std::string& bytes, Sources& sources);
/// An image, on a floor and a cube.
Mesh showImage(const Image& image);

}  // namespace spanline
