#include "formats/mtl.hpp"

#include <tiny_obj_loader.h>

#include <sstream>

#include "formats/image.hpp"
#include "formats/text.hpp"

namespace spanline {
namespace {

/// A map's options and name. An option may leave out its last numbers, and tinyobjloader would
/// then take the name for one.
std::string tidiedMap(std::string_view rest) {
  std::string line;
  while (rest.starts_with('-') && rest.find_first_of(" \t") != std::string_view::npos) {
    const std::string option(takeWord(rest));
    line += " " + option;
    const bool triple = option == "-o" || option == "-s" || option == "-t";
    const int count = triple ? 3 : (option == "-mm" ? 2 : 1);
    for (int i = 0; i < count; ++i) {
      std::string_view after = rest;
      std::string word(takeWord(after));
      const bool given = !after.empty() && (i == 0 || numberFrom(word));
      std::ranges::replace(word, ',', '.');
      line += " " + (given ? word : (option == "-s" ? "1" : "0"));
      if (given) rest = after;
    }
  }
  return line + " " + std::string(rest);
}

/// A statement as tinyobjloader needs it: its own letter case, decimal points, three numbers for
/// a colour. It would read anything else as zero. Empty for one that we do not use.
std::string tidied(const LineReader& reader, const std::string& keyword, std::string_view rest) {
  if (keyword == "map_kd" || keyword == "map_d")
    return (keyword == "map_d" ? "map_d" : "map_Kd") + tidiedMap(rest) + "\n";
  const bool colour = keyword == "kd" || keyword == "ke";
  if (!colour && keyword != "d" && keyword != "tr") return "";
  if (rest.starts_with("-halo")) takeWord(rest);
  std::ostringstream line;
  line.imbue(std::locale::classic());
  line << (colour ? "K" + keyword.substr(1) : (keyword == "d" ? "d" : "Tr"));
  double value = reader.takeNumber(rest);
  // Some exporters write opacity as Tr, and "Tr 1" would hide the whole model.
  if (keyword == "tr" && value >= 1) return "";
  for (int i = 0; i < (colour ? 3 : 1); ++i) {
    if (i > 0 && !rest.empty() && rest[0] != '#') value = reader.takeNumber(rest);
    line << ' ' << value;
  }
  return line.str() + "\n";
}

}  // namespace

void MaterialLibrary::read(const std::filesystem::path& file) {
  const std::string text = decodeText(sources_.read(file));
  LineReader reader(text);
  Entry* entry = nullptr;
  try {
    while (auto line = reader.next()) {
      const std::string keyword = lowerCase(takeWord(*line));
      if (keyword == "newmtl")
        entry =
            &(entries_[std::string(*line)] = {"newmtl m\nKd 0.8 0.8 0.8\n", file.parent_path()});
      if (entry != nullptr) entry->lines += tidied(reader, keyword, *line);
    }
  } catch (const Error& error) {
    throw Error(textOf(file) + ": " + error.what());
  }
}

void MaterialLibrary::add(std::string_view names) {
  const std::filesystem::path folder = sources_.file.parent_path();
  if (const auto whole = sources_.find(names, folder)) return read(*whole);
  while (!names.empty()) {
    // A name runs to its extension, or else to the end.
    const std::size_t end = lowerCase(names).find(".mtl");
    const std::string name(trimmed(names.substr(0, end == std::string::npos ? end : end + 4)));
    names.remove_prefix(end == std::string::npos ? names.size() : end + 4);
    if (const auto file = sources_.find(name, folder)) {
      read(*file);
    } else if (name.size() > 1) {
      incomplete_ = true;
      if (sources_.options.texture.empty())
        sources_.listener.warn(name + " is missing; --texture FILE can dress the model");
    }
  }
}

Image MaterialLibrary::imageAt(const std::string& name, const std::filesystem::path& folder) {
  try {
    if (const auto file = sources_.find(name, folder)) return decodeImage(sources_.read(*file));
    throw Error("it is missing");
  } catch (const Error& error) {
    sources_.listener.warn("texture " + name + ": " + error.what());
    return standInImage();
  }
}

Material MaterialLibrary::materialNamed(const std::string& name, bool hasUvs) {
  Material material;
  material.name = name.empty() ? "default" : name;
  material.colour = {0.8F, 0.8F, 0.8F, 1};
  // OBJ's v runs up the image.
  material.base.transform = {dvec2(1, 0), dvec2(0, -1), dvec2(0, 1)};
  const auto entry = entries_.find(name);
  if (entry == entries_.end()) {
    if (!sources_.options.texture.empty() || (name.empty() && !incomplete_)) return material;
    if (!incomplete_) sources_.listener.warn("the material \"" + name + "\" is in no MTL file");
    incomplete_ = true;
    if (hasUvs) material.base.frames = {makeTexture(standInImage())};
    return material;
  }

  std::istringstream lines(entry->second.lines);
  std::map<std::string, int> numbers;
  std::vector<tinyobj::material_t> parsed;
  std::string ignored;
  tinyobj::LoadMtl(&numbers, &parsed, &lines, &ignored, &ignored);
  const tinyobj::material_t& mtl = parsed.at(0);
  material.colour =
      clamp(vec4(mtl.diffuse[0], mtl.diffuse[1], mtl.diffuse[2], mtl.dissolve), 0.0F, 1.0F);
  material.emission = clamp(vec3(mtl.emission[0], mtl.emission[1], mtl.emission[2]), 0.0F, 1e6F);
  const bool coloured = !mtl.diffuse_texname.empty();
  if (coloured || !mtl.alpha_texname.empty()) {
    auto& [texture, coverage] = textures_[textOf(entry->second.folder) + "\n" +
                                          mtl.diffuse_texname + "\n" + mtl.alpha_texname];
    if (!texture) {
      const Image mask =
          mtl.alpha_texname.empty() ? Image() : imageAt(mtl.alpha_texname, entry->second.folder);
      Image image = coloured ? imageAt(mtl.diffuse_texname, entry->second.folder)
                             : Image(mask.width, mask.height, kWhite);
      // A mask is its own alpha if it has any, and else its grey.
      const unsigned shift = coverageOf(mask) == Coverage::Opaque ? 8 : 0;
      for (int y = 0; y < image.height && mask.width > 0; ++y) {
        for (int x = 0; x < image.width; ++x) {
          const Pixel alpha = mask.at(x * mask.width / image.width, y * mask.height / image.height)
                              << shift;
          image.at(x, y) = (image.at(x, y) & ~kOpaque) | (alpha & kOpaque);
        }
      }
      coverage = coverageOf(image);
      texture = makeTexture(image, coverage);
    }
    const tinyobj::texture_option_t& option = coloured ? mtl.diffuse_texopt : mtl.alpha_texopt;
    const Wrap wrap = option.clamp ? Wrap::Clamp : Wrap::Repeat;
    material.base = {{texture},
                     wrap,
                     wrap,
                     {dvec2(option.scale[0], 0), dvec2(0, -option.scale[1]),
                      dvec2(option.origin_offset[0], 1 - option.origin_offset[1])}};
    material.coverage = coverage;
    if (coloured) material.colour = {1, 1, 1, material.colour.a};
  }
  if (material.colour.a < 1) material.coverage = Coverage::Blend;
  return material;
}

}  // namespace spanline
