#include "formats/load.hpp"

#include <set>

#include "formats/image.hpp"
#include "formats/readers.hpp"
#include "formats/stored_light.hpp"
#include "formats/text.hpp"
#include "formats/texture_queue.hpp"
#include "scene/texture_override.hpp"

namespace spanline {
namespace {

Mesh readMesh(SceneKind kind, std::string bytes, Sources& sources) {
  if (bytes.empty()) throw Error("the file is empty, so there is nothing to draw");
  switch (kind) {
    case SceneKind::Obj:
      return readObj(std::move(bytes), sources);
    case SceneKind::Gltf:
      return readGltf(std::move(bytes), sources);
    case SceneKind::Quake:
      return readQuake(bytes, sources);
    case SceneKind::Pak:
      return readPak(sources);
    case SceneKind::Image:
      return readImageScene(bytes);
    case SceneKind::Unknown:
      break;
  }
  throw Error(
      "not a kind of scene that Spanline reads: .obj, .gltf, .glb, .bsp, .pak, .mdl, .spr or an "
      "image");
}

void applyTextureOverride(Mesh& mesh, Sources& sources) {
  const std::string bytes = sources.readFileOfOption("--texture", sources.options.texture);
  try {
    const dvec2 size = sizeOfImage(bytes);
    checkTextureSpace(size.x * size.y, size.x * size.y);
    const Image image = decodeImage(bytes);
    const AlphaMode alphaMode = alphaModeOf(image);
    overrideMissingTextures(mesh, makeTexture(image, alphaMode), alphaMode);
  } catch (const Error& error) {
    throw Error("--texture " + textOf(sources.options.texture) + ": " + error.what());
  }
}

void warnOfMissingUvs(const Mesh& mesh, const Listener& listener) {
  for (const Face& face : mesh.faces) {
    // Such a face is never drawn, and may have no first corner to look at.
    if (face.cornerCount < 3) continue;
    const Material& material = mesh.materials[face.material];
    if (material.base.frames.empty() || material.effect == Effect::Sky ||
        mesh.corners[face.firstCorner].uv != kNone)
      continue;
    listener.warn(
        "the material \"" + material.name +
        "\" has a texture, but faces with no UVs for it; --project-texture SCALE makes some");
    return;
  }
}

void addStoredLight(Scene& scene, Sources& sources) {
  const std::filesystem::path file = lightFileFor(sources.file);
  if (!scene.lighting.lightmaps.empty()) return;
  sources.dependOn(file);
  if (!sources.files.exists(file)) return;
  try {
    decodeLight(sources.files.read(file, SIZE_MAX), scene);
  } catch (const Error& error) {
    sources.listener.warn(textOf(file) + " is ignored: " + error.what());
  }
}

enum class StoredLight { Read, Skip };

Scene load(const std::filesystem::path& file, const LoadOptions& options, const Listener& listener,
           const FileSystem& files, StoredLight storedLight) {
  // Name the file in each message, and give each warning only once.
  const auto named = [&](const std::string& message) {
    return printable(textOf(file) + ": " + message);
  };
  std::set<std::string> said;
  Listener once = listener;
  once.warn = [&](const std::string& message) {
    if (said.insert(message).second) listener.warn(named(message));
  };

  // Read the mesh, apply any texture override, and build the scene.
  Sources sources(files, file, options, once);
  bool opened = false;
  try {
    sources.dependOn(file);
    std::string bytes = files.read(file, kBytesThatTellKind);
    const SceneKind kind = kindOfScene(file, bytes);
    if (kind != SceneKind::Pak) bytes = files.read(file, SIZE_MAX);
    opened = true;
    Mesh mesh = readMesh(kind, std::move(bytes), sources);
    sources.warnOfGuesses();
    if (!options.texture.empty()) applyTextureOverride(mesh, sources);
    if (!options.projectTexture) warnOfMissingUvs(mesh, once);
    Scene scene = buildScene(std::move(mesh), once);
    if (options.projectTexture) projectTexture(scene, *options.projectTexture);
    if (storedLight == StoredLight::Read) addStoredLight(scene, sources);
    scene.files = sources.dependencies();
    return scene;
  } catch (const Error& error) {
    // A failure to open the file names it already.
    throw Error(opened ? named(error.what()) : printable(error.what()));
  } catch (const std::bad_alloc&) {
    throw Error(named("there is not enough memory to load it"));
  }
}

}  // namespace

SceneKind kindOfScene(const std::filesystem::path& file, std::string_view start) {
  const std::string extension = extensionOf(file);
  if (extension == ".obj") return SceneKind::Obj;
  if (isOneOf(extension, ".gltf .glb")) return SceneKind::Gltf;
  if (isOneOf(extension, ".bsp .pak .mdl .spr"))
    return start.starts_with("PACK") ? SceneKind::Pak : SceneKind::Quake;
  if (isOneOf(extension, kImageExtensions) || hasImageSignature(start)) return SceneKind::Image;
  if (start.starts_with("glTF")) return SceneKind::Gltf;
  return SceneKind::Unknown;
}

Scene loadScene(const std::filesystem::path& file, const LoadOptions& options,
                const Listener& listener, const FileSystem& files) {
  return load(file, options, listener, files, StoredLight::Read);
}

Scene loadWithoutStoredLight(const std::filesystem::path& file, const LoadOptions& options,
                             const Listener& listener) {
  return load(file, options, listener, DiskFiles(), StoredLight::Skip);
}

}  // namespace spanline
