#include "formats/load.hpp"

#include "formats/image.hpp"
#include "formats/sources.hpp"
#include "formats/stored_light.hpp"
#include "formats/text.hpp"
#include "scene/dressing.hpp"

namespace spanline {
namespace {

Mesh readMesh(std::string bytes, Sources& sources) {
  if (bytes.empty()) throw Error("the file is empty, so there is nothing to draw");
  const std::string extension = lowerCase(textOf(sources.file.extension())) + " ";
  const auto isOneOf = [&](std::string_view list) {
    return extension.size() > 1 && list.find(extension) != std::string_view::npos;
  };
  if (isOneOf(".obj ")) return readObj(std::move(bytes), sources);
  if (isOneOf(".gltf .glb ")) return readGltf(std::move(bytes), sources);
  if (isOneOf(".bsp .pak ")) return readQuake(bytes, sources);
  if (isOneOf(".png .jpg .jpeg .bmp .tga .gif .psd .ppm .pgm .pnm .hdr .webp .dds .ktx .ktx2 .tif "
              ".tiff .exr .avif ")) {
    return showImage(decodeImage(bytes));
  }
  throw Error("not a kind of scene that Spanline reads: .obj, .gltf, .glb, .bsp, .pak or an image");
}

void dress(Mesh& mesh, Sources& sources) {
  Image image;
  const std::string bytes = sources.read(sources.options.texture);
  try {
    image = decodeImage(bytes);
  } catch (const Error& error) {
    throw Error(textOf(sources.options.texture) + ": " + error.what());
  }
  const Coverage coverage = coverageOf(image);
  dressBareMaterials(mesh, makeTexture(image, coverage), coverage);
}

void warnOfMissingUvs(const Mesh& mesh, const Listener& listener) {
  for (const Face& face : mesh.faces) {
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

}  // namespace

Scene loadScene(const std::filesystem::path& file, const LoadOptions& options,
                const Listener& listener) {
  const Listener named{
      [&](const std::string& message) { listener.warn(textOf(file) + ": " + message); },
      listener.progress};
  Sources sources{file, options, named};
  std::string bytes = sources.read(file);
  try {
    Mesh mesh = readMesh(std::move(bytes), sources);
    if (!options.texture.empty()) dress(mesh, sources);
    if (!options.projectTexture) warnOfMissingUvs(mesh, named);
    Scene scene = buildScene(std::move(mesh), named);
    if (options.projectTexture) projectTexture(scene, *options.projectTexture);
    if (std::error_code ignored;
        scene.lighting.lightmaps.empty() && std::filesystem::exists(lightFileFor(file), ignored)) {
      try {
        decodeLight(sources.read(lightFileFor(file)), scene);
      } catch (const Error& error) {
        named.warn(textOf(lightFileFor(file)) + " is ignored: " + error.what());
      }
    }
    scene.files = std::move(sources.touched);
    return scene;
  } catch (const Error& error) {
    throw Error(textOf(file) + ": " + error.what());
  } catch (const std::bad_alloc&) {
    throw Error(textOf(file) + ": there is not enough memory to load it");
  }
}

}  // namespace spanline
