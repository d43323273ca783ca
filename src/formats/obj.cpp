// The geometry is read here and not by tinyobjloader, which takes a broken number for zero and
// gives no line for an error.

#include <charconv>

#include "formats/mtl.hpp"
#include "formats/text.hpp"
#include "scene/limits.hpp"

namespace spanline {
namespace {

/// OBJ counts from 1, or if negative back from the last one read.
std::uint32_t indexFrom(const LineReader& reader, std::string_view word, std::size_t count) {
  std::int64_t number = 0;
  const char* end = word.data() + word.size();
  const bool whole = std::from_chars(word.data(), end, number).ptr == end;
  const std::int64_t index = number > 0 ? number - 1 : number + static_cast<std::int64_t>(count);
  if (!whole || number == 0 || index < 0 || index >= static_cast<std::int64_t>(count)) {
    reader.fail("the index \"" + std::string(word.substr(0, 40)) +
                "\" is out of range: there are " + std::to_string(count));
  }
  return static_cast<std::uint32_t>(index);
}

void readFace(const LineReader& reader, std::string_view words, const Mesh& mesh,
              std::vector<Corner>& ring) {
  ring.clear();
  while (!words.empty()) {
    std::string_view word = takeWord(words);
    const auto field = [&](std::size_t count, bool needed) {
      const std::string_view digits = word.substr(0, word.find('/'));
      word.remove_prefix(std::min(word.size(), digits.size() + 1));
      return !needed && digits.empty() ? kNone : indexFrom(reader, digits, count);
    };
    ring.push_back({field(mesh.positions.size(), true), field(mesh.uvs.size(), false),
                    field(mesh.normals.size(), false)});
  }
  if (ring.size() > limits::kFaceCorners)
    reader.fail("a face is past the limit of " + std::to_string(limits::kFaceCorners) + " corners");
  // `reserveFor` does not see faces on untidy lines.
  limits::checkPolygons(static_cast<double>(mesh.faces.size() + 1));
}

/// Counts the lines beforehand, to refuse too many faces at once, and so that no array is copied
/// as it grows.
void reserveFor(std::string_view text, Mesh& mesh) {
  std::size_t faces = 0;
  std::size_t positions = 0;
  std::size_t uvs = 0;
  for (std::size_t i = 2; i < text.size(); ++i) {
    const auto starts = [&](char first, char second) {
      return static_cast<int>(text[i - 2] == '\n') & static_cast<int>(text[i - 1] == first) &
             static_cast<int>(text[i] == second);
    };
    faces += starts('f', ' ');
    positions += starts('v', ' ');
    uvs += starts('v', 't');
  }
  limits::checkPolygons(static_cast<double>(faces));
  // One more, for the file's first line.
  mesh.faces.reserve(faces + 1);
  mesh.corners.reserve(3 * faces + 3);
  mesh.positions.reserve(positions + 1);
  mesh.uvs.reserve(uvs + 1);
}

dvec3 takeVector(const LineReader& reader, std::string_view& words) {
  return dvec3{reader.takeNumber(words), reader.takeNumber(words), reader.takeNumber(words)};
}

void readVertex(const LineReader& reader, std::string_view words, Mesh& mesh) {
  mesh.positions.push_back(takeVector(reader, words));
  // One more number is a weight; three are a colour.
  if (words.find_first_of(" \t") == std::string_view::npos) return;
  const vec3 colour = takeVector(reader, words);
  mesh.colours.resize(mesh.positions.size(), vec4(0));
  mesh.colours.back() = {colour, 1};
}

/// Colours run to 1, or in some files to 255. A vertex that has none is white.
void scaleColours(Mesh& mesh) {
  if (mesh.colours.empty()) return;
  mesh.colours.resize(mesh.positions.size(), vec4(0));
  const bool bytes =
      std::ranges::any_of(mesh.colours, [](const vec4& colour) { return largestOf(colour) > 1.5; });
  for (vec4& colour : mesh.colours)
    colour = colour.a == 0 ? vec4(1) : vec4(vec3(colour) / (bytes ? 255.0F : 1.0F), 1);
}

}  // namespace

Mesh readObj(std::string bytes, Sources& sources) {
  const std::string text = decodeText(std::move(bytes));

  LineReader reader(text);
  MaterialLibrary library(sources);
  Mesh mesh;
  reserveFor(text, mesh);
  mesh.format = "OBJ";
  mesh.smooth = true;
  std::map<std::string, std::uint32_t> materials;
  std::uint32_t material = kNone;
  const auto use = [&](std::string_view name) {
    return materials.try_emplace(std::string(name), materials.size()).first->second;
  };
  std::vector<Corner> ring;
  for (std::size_t count = 0; auto line = reader.next(); ++count) {
    if (count % 65536 == 0)
      sources.listener.progress("reading", 1 - static_cast<double>(reader.bytesLeft()) /
                                                   static_cast<double>(text.size()));
    const std::string keyword = lowerCase(takeWord(*line));
    std::string_view numbers = withoutComment(*line);
    if (keyword == "v") {
      readVertex(reader, numbers, mesh);
    } else if (keyword == "vt") {
      const double u = reader.takeNumber(numbers);
      mesh.uvs.emplace_back(u, numbers.empty() ? 0 : reader.takeNumber(numbers));
    } else if (keyword == "vn") {
      mesh.normals.emplace_back(directionOf(takeVector(reader, numbers)));
    } else if (keyword == "f") {
      readFace(reader, numbers, mesh, ring);
      if (ring.size() < 3) reader.fail("a face needs three corners");
      if (material == kNone) material = use("");
      mesh.addFace(ring, material);
    } else if (keyword == "usemtl") {
      // Blender's name for no material.
      material = use(*line == "(null)" ? "" : *line);
    } else if (keyword == "mtllib") {
      library.add(*line);
    }
  }
  if (mesh.faces.empty()) throw Error("there is nothing to draw: the file has no faces");
  scaleColours(mesh);
  mesh.materials.resize(materials.size());
  for (const auto& [name, index] : materials) {
    mesh.materials[index] = library.materialNamed(name, !mesh.uvs.empty());
    if (name.empty() && !mesh.colours.empty()) mesh.materials[index].colour = vec4(1);
  }
  return mesh;
}

}  // namespace spanline
