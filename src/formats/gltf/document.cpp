#include <nlohmann/json.hpp>

#include "formats/bytes.hpp"
#include "formats/gltf/gltf.hpp"
#include "formats/text.hpp"

namespace spanline {
namespace {

using nlohmann::json;

constexpr int kMostJsonDepth = 100;

/// The extensions in one of the file's lists that we lack.
std::string lacking(const json& document, const char* list) {
  constexpr std::array<std::string_view, 7> kKnown{"KHR_texture_transform",
                                                   "KHR_materials_unlit",
                                                   "KHR_mesh_quantization",
                                                   "KHR_lights_punctual",
                                                   "KHR_materials_emissive_strength",
                                                   "KHR_materials_pbrSpecularGlossiness",
                                                   "FB_ngon_encoding"};
  std::string names;
  for (const json& name : document.value(list, json::array())) {
    if (std::ranges::count(kKnown, name.get<std::string>()) == 0)
      names += (names.empty() ? "" : ", ") + name.get<std::string>();
  }
  return names;
}

/// Refuses what tinygltf would crash on, or refuse for a misleading reason.
void checkJson(std::string_view text, const Listener& listener) {
  const json document = json::parse(text, [](int depth, json::parse_event_t, const json&) {
    if (depth > kMostJsonDepth) throw Error("the JSON is nested too deeply");
    return true;
  });
  if (!document.at("asset").at("version").get<std::string>().starts_with("2."))
    throw Error("only glTF version 2 can be read");
  if (const std::string names = lacking(document, "extensionsRequired"); !names.empty()) {
    throw Error("it requires " + names +
                ", which Spanline lacks; export it again without that extension (uncompressed, "
                "with PNG or JPEG textures)");
  }
  if (const std::string names = lacking(document, "extensionsUsed"); !names.empty())
    listener.warn("optional extensions are left out: " + names);

  const auto check = [&](const json& owner, const char* key, const char* list) {
    if (owner.contains(key) &&
        !(owner[key] >= 0 && owner[key] < (document.contains(list) ? document[list].size() : 0))) {
      throw Error(std::string(key) + " " + owner[key].dump() + " is out of range of the " + list);
    }
  };
  for (const json& accessor : document.value("accessors", json::array()))
    check(accessor, "bufferView", "bufferViews");
  for (const json& view : document.value("bufferViews", json::array()))
    check(view, "buffer", "buffers");
  for (const json& buffer : document.value("buffers", json::array())) {
    if (buffer.at("byteLength") < 1) throw Error("a buffer has no length");
  }
  for (const json& mesh : document.value("meshes", json::array())) {
    for (const json& primitive : mesh.at("primitives")) check(primitive, "indices", "accessors");
  }
}

/// tinygltf reads no file itself: ours finds those that have moved, and only regular ones.
tinygltf::FsCallbacks fileCallbacks(Sources& sources) {
  static constexpr auto kFind = [](const std::string& name, void* user) {
    auto& from = *static_cast<Sources*>(user);
    return from.find(name.substr(name.starts_with("./") ? 2 : 0), from.file.parent_path());
  };
  auto callbacks = tinygltf::FsCallbacks();
  callbacks.user_data = &sources;
  callbacks.ExpandFilePath = [](const std::string& name, void*) { return name; };
  callbacks.FileExists = [](const std::string& name, void* user) {
    return kFind(name, user).has_value();
  };
  callbacks.ReadWholeFile = [](std::vector<unsigned char>* out, std::string*,
                               const std::string& name, void* user) {
    const std::string bytes =
        static_cast<Sources*>(user)->read(kFind(name, user).value_or(pathOf(name)));
    out->assign(bytes.begin(), bytes.end());
    return true;
  };
  callbacks.WriteWholeFile = tinygltf::WriteWholeFile;
  // From version 2.8.5, tinygltf also asks for a file's size.
  [](auto& table) {
    if constexpr (requires { table.GetFileSizeInBytes; }) {
      table.GetFileSizeInBytes = [](std::size_t* size, std::string*, const std::string& name,
                                    void* user) {
        *size = std::filesystem::file_size(kFind(name, user).value_or(pathOf(name)));
        return true;
      };
    }
  }(callbacks);
  return callbacks;
}

tinygltf::Model parse(std::string bytes, Sources& sources) {
  const bool binary = bytes.starts_with("glTF");
  if (!binary) bytes = decodeText(std::move(bytes));
  std::string_view text = bytes;
  if (binary) {
    const Bytes whole{bytes, "the file"};
    const Bytes file = whole.part(0, whole.at<std::uint32_t>(8), "the length in the GLB header");
    text = file.part(20, file.at<std::uint32_t>(12), "the JSON chunk").data;
    const std::int64_t next = 20 + static_cast<std::int64_t>(text.size());
    if (next < file.size()) file.part(next + 8, file.at<std::uint32_t>(next), "the BIN chunk");
  }
  try {
    checkJson(text, sources.listener);
  } catch (const json::exception& error) {
    const std::string message = error.what();
    throw Error("the JSON is not valid glTF:" + message.substr(message.find(']') + 1, 200));
  }

  tinygltf::TinyGLTF loader;
  loader.SetFsCallbacks(fileCallbacks(sources));
  // Images stay encoded until a material asks for them. One in a bufferView is not touched here,
  // as tinygltf has not checked its range.
  loader.SetImageLoader(
      [](tinygltf::Image* image, const int, std::string*, std::string*, int, int,
         const unsigned char* data, int size, void*) {
        if (image->bufferView < 0) image->image.assign(data, data + size);
        return true;
      },
      nullptr);
  tinygltf::Model model;
  std::string error;
  std::string warning;
  const auto size = static_cast<unsigned>(bytes.size());
  if (binary ? loader.LoadBinaryFromMemory(&model, &error, &warning,
                                           reinterpret_cast<const unsigned char*>(bytes.data()),
                                           size, "", 0)
             : loader.LoadASCIIFromString(&model, &error, &warning, bytes.data(), size, "", 0)) {
    // It skips a primitive that it cannot parse, and says so only here.
    if (error.find("Primitive") == std::string::npos) return model;
  }
  std::ranges::replace(error, '\n', ' ');
  throw Error("not valid glTF: " + std::string(trimmed(error).substr(0, 300)));
}

}  // namespace

Mesh readGltf(std::string bytes, Sources& sources) {
  const tinygltf::Model model = parse(std::move(bytes), sources);
  Mesh mesh;
  mesh.format = "glTF 2.0";
  gltf::readNodes(model, gltf::readMaterials(model, sources, mesh), sources.listener, mesh);
  return mesh;
}

}  // namespace spanline
