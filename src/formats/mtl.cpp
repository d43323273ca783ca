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
  // A name may have a # of its own, as in "Map #1.png".
  return line + " " + std::string(trimmed(rest.substr(0, rest.find(" #", rest.find('.')))));
}

/// A statement as tinyobjloader needs it: its own letter case, decimal points, three numbers for
/// a colour. It would read anything else as zero. Empty for one that we do not use.
std::string tidied(const LineReader& reader, std::string_view rest, const Listener& listener) {
  constexpr std::array<std::string_view, 7> kUsed{"map_Kd", "map_Ke", "map_d", "Kd",
                                                  "Ke",     "d",      "Tr"};
  const std::string given = lowerCase(takeWord(rest));
  const auto* const used = std::ranges::find(kUsed, given, lowerCase);
  if (used == kUsed.end()) return "";
  const std::string keyword(*used);
  if (keyword.starts_with("map_")) return keyword + tidiedMap(rest) + "\n";
  if (rest.starts_with("xyz") || rest.starts_with("spectral")) {
    listener.warn(keyword + " is left out where it is not RGB");
    return "";
  }
  if (rest.starts_with("-halo")) takeWord(rest);
  rest = withoutComment(rest);
  dvec3 values(reader.takeNumber(rest));
  for (int i = 1; i < 3 && keyword[0] == 'K' && !rest.empty(); ++i)
    values[i] = reader.takeNumber(rest);
  // Some exporters write opacity as Tr, and "Tr 1" would hide the whole model.
  if (keyword == "Tr" && values.x >= 1) return "";
  if (keyword == "Kd" && largestOf(values) > 16) values /= 255;
  std::ostringstream line;
  line.imbue(std::locale::classic());
  line << keyword << ' ' << values.x << ' ' << values.y << ' ' << values.z << '\n';
  return line.str();
}

TextureMap mapOf(const TexturePtr& texture, const tinyobj::texture_option_t& option) {
  const Wrap wrap = option.clamp ? Wrap::Clamp : Wrap::Repeat;
  // OBJ's v runs up the image.
  return {{texture},
          wrap,
          wrap,
          {dvec2(option.scale[0], 0), dvec2(0, -option.scale[1]),
           dvec2(option.origin_offset[0], 1 - option.origin_offset[1])}};
}

/// A mask is its own alpha if it has any, and else its grey.
void applyMask(const Image& mask, Image& image) {
  const unsigned shift = coverageOf(mask) == Coverage::Opaque ? 8 : 0;
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const Pixel alpha = mask.at(x * mask.width / image.width, y * mask.height / image.height)
                          << shift;
      image.at(x, y) = (image.at(x, y) & ~kOpaque) | (alpha & kOpaque);
    }
  }
}

}  // namespace

void MaterialLibrary::read(const std::filesystem::path& file) {
  const std::string text = decodeText(sources_.read(file));
  LineReader reader(text);
  Entry* entry = nullptr;
  try {
    while (auto line = reader.next()) {
      if (std::string_view name = *line; lowerCase(takeWord(name)) == "newmtl")
        entry = &(entries_[std::string(name)] = {"newmtl m\nKd 0.8 0.8 0.8\n", file.parent_path()});
      if (entry != nullptr) entry->lines += tidied(reader, *line, sources_.listener);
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

const std::pair<TexturePtr, Coverage>& MaterialLibrary::textureOf(
    const std::string& colours, const std::string& mask, const std::filesystem::path& folder) {
  auto& known = textures_[textOf(folder) + "\n" + colours + "\n" + mask];
  if (known.first) return known;
  const Image alphas = mask.empty() ? Image() : imageAt(mask, folder);
  Image image =
      colours.empty() ? Image(alphas.width, alphas.height, kWhite) : imageAt(colours, folder);
  if (!mask.empty()) applyMask(alphas, image);
  const Coverage coverage = coverageOf(image);
  return known = {makeTexture(image, coverage), coverage};
}

Material MaterialLibrary::materialNamed(const std::string& name, bool hasUvs) {
  Material material;
  material.name = name.empty() ? "default" : name;
  material.colour = {0.8F, 0.8F, 0.8F, 1};
  // For a texture given later. OBJ's v runs up the image.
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
  const std::filesystem::path& folder = entry->second.folder;
  const bool coloured = !mtl.diffuse_texname.empty();
  if (coloured || !mtl.alpha_texname.empty()) {
    const auto& [texture, coverage] = textureOf(mtl.diffuse_texname, mtl.alpha_texname, folder);
    material.base = mapOf(texture, coloured ? mtl.diffuse_texopt : mtl.alpha_texopt);
    material.coverage = coverage;
    if (coloured) material.colour = {1, 1, 1, material.colour.a};
  }
  if (!mtl.emissive_texname.empty()) {
    material.emissionMap =
        mapOf(textureOf(mtl.emissive_texname, "", folder).first, mtl.emissive_texopt);
    if (entry->second.lines.find("\nKe ") == std::string::npos) material.emission = vec3(1);
  }
  if (material.colour.a == 0)
    sources_.listener.warn("the material \"" + name + "\" is invisible, as its d is 0");
  if (material.colour.a < 1) material.coverage = Coverage::Blend;
  return material;
}

}  // namespace spanline
