// The file and those that it refers to. tinygltf gets only the JSON: its own reading takes a "+"
// for a space, refuses a buffer's spare bytes, and would not find a file that has moved.

#include <charconv>

#include "formats/bytes.hpp"
#include "formats/gltf/gltf.hpp"
#include "formats/gltf/schema.hpp"
#include "formats/text.hpp"

namespace spanline::gltf {
namespace {

using nlohmann::json;
using Data = std::vector<unsigned char>;

struct Chunks {
  std::string_view json;
  std::string_view binary;
};

Chunks chunksOf(std::string_view glb) {
  const Bytes whole{glb, "the file"};
  if (whole.int32(4) != 2) throw Error("only GLB version 2 can be read");
  const Bytes file{whole.part(0, whole.at<std::uint32_t>(8), "the length in the GLB header").data,
                   "the file"};
  Chunks chunks{file.part(20, file.at<std::uint32_t>(12), "the JSON chunk").data, {}};
  const std::int64_t next = 20 + static_cast<std::int64_t>(chunks.json.size());
  if (next < file.size() && file.text(next + 4, 4) == "BIN")
    chunks.binary = file.part(next + 8, file.at<std::uint32_t>(next), "the BIN chunk").data;
  return chunks;
}

std::string percentDecoded(std::string_view uri) {
  std::string text;
  for (std::size_t at = 0; at < uri.size(); ++at) {
    const std::string_view digits = uri.substr(at + 1, 2);
    const char* end = digits.data() + digits.size();
    std::uint8_t code = 0;
    const bool escaped = uri[at] == '%' && digits.size() == 2 &&
                         std::from_chars(digits.data(), end, code, 16).ptr == end;
    text += escaped ? static_cast<char>(code) : uri[at];
    if (escaped) at += 2;
  }
  return text;
}

Data dataOf(std::string_view bytes) {
  return {bytes.begin(), bytes.end()};
}

/// Empty if there is no such file.
Data resourceAt(const std::string& uri, Sources& sources) {
  if (uri.starts_with("data:")) {
    const std::size_t comma = std::min(uri.find(','), uri.size() - 1);
    const std::string body = percentDecoded(std::string_view(uri).substr(comma + 1));
    if (!uri.substr(0, comma).ends_with(";base64")) return dataOf(body);
    Data data;
    std::string kind;
    // tinygltf's decoder knows only a few media types.
    tinygltf::DecodeDataURI(&data, kind, "data:application/octet-stream;base64," + body, 0, false);
    return data;
  }
  // Some exporters write a name as it is, with any per cent sign in it.
  for (const std::string& name : {percentDecoded(uri), uri}) {
    if (const auto file = sources.find(name, sources.file.parent_path()))
      return dataOf(sources.read(*file));
  }
  return {};
}

std::string uriOf(const json& owner) {
  return owner.contains("uri") && owner["uri"].is_string() ? owner["uri"].get<std::string>() : "";
}

std::string nameOf(const std::string& uri) {
  return uri.starts_with("data:") ? "" : uri.substr(0, 200);
}

/// Removes a list from the document, and returns it.
json take(json& document, const char* list) {
  json taken = std::move(document[list]);
  document.erase(list);
  return taken;
}

tinygltf::Model parse(std::string bytes, Sources& sources) {
  const bool binary = bytes.starts_with("glTF");
  if (!binary) bytes = decodeText(std::move(bytes));
  const Chunks chunks = binary ? chunksOf(bytes) : Chunks{bytes, {}};
  json document = checkedJson(chunks.json, sources.listener);
  const json buffers = take(document, "buffers");
  const json images = take(document, "images");
  document.erase("animations");

  tinygltf::Model model;
  std::string error;
  std::string warning;
  const std::string rest = document.dump();
  if (!tinygltf::TinyGLTF().LoadASCIIFromString(&model, &error, &warning, rest.data(),
                                                static_cast<unsigned>(rest.size()), "", 0)) {
    std::ranges::replace(error, '\n', ' ');
    throw Error("not valid glTF: " + std::string(trimmed(error).substr(0, 300)));
  }

  for (const json& buffer : buffers) {
    const std::string uri = uriOf(buffer);
    const std::string name = "buffer " + std::to_string(model.buffers.size()) + " " + nameOf(uri);
    Data data =
        uri.empty() ? dataOf(model.buffers.empty() ? chunks.binary : "") : resourceAt(uri, sources);
    const auto length = buffer["byteLength"].get<std::size_t>();
    if (data.size() < length) {
      throw Error(std::string(trimmed(name)) +
                  (data.empty() ? " is missing" : " is shorter than its byteLength"));
    }
    data.resize(length);
    model.buffers.emplace_back().data = std::move(data);
  }
  // They stay encoded until a material asks for them.
  for (const json& from : images) {
    tinygltf::Image& image = model.images.emplace_back();
    const std::string uri = uriOf(from);
    image.uri = nameOf(uri);
    if (!uri.empty()) {
      image.image = resourceAt(uri, sources);
    } else if (from.contains("bufferView") && from["bufferView"].is_number()) {
      image.bufferView = from["bufferView"].get<int>();
    }
  }
  return model;
}

}  // namespace
}  // namespace spanline::gltf

spanline::Mesh spanline::readGltf(std::string bytes, Sources& sources) {
  const tinygltf::Model model = gltf::parse(std::move(bytes), sources);
  const gltf::Placement placement = gltf::placeNodes(model);
  gltf::checkPolygonCount(model, placement);
  Mesh mesh;
  mesh.format = "glTF 2.0";
  gltf::readCamerasAndLamps(model, placement, mesh);
  gltf::readFaces(model, placement, gltf::readMaterials(model, sources, mesh), sources.listener,
                  mesh);
  return mesh;
}
