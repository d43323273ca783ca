#pragma once

#include <map>

#include "formats/sources.hpp"

namespace spanline {

/// The materials of the MTL files that an OBJ file names.
class MaterialLibrary {
 public:
  explicit MaterialLibrary(Sources& sources) : sources_(sources) {}

  /// `names` is the rest of an mtllib line: one name that may have spaces, or several.
  void add(std::string_view names);
  /// With a stand-in for whatever is missing.
  Material materialNamed(const std::string& name, bool hasUvs);

 private:
  struct Entry {
    std::string lines;
    std::filesystem::path folder;
  };

  void read(const std::filesystem::path& file);
  Image imageAt(const std::string& name, const std::filesystem::path& folder);

  /// Either name may be empty.
  const std::pair<TexturePtr, Coverage>& textureOf(const std::string& colours,
                                                   const std::string& mask,
                                                   const std::filesystem::path& folder);

  Sources& sources_;
  std::map<std::string, Entry> entries_;
  std::map<std::string, std::pair<TexturePtr, Coverage>> textures_;
  bool incomplete_ = false;
};

}  // namespace spanline
