#include "formats/gltf/gltf.hpp"
#include "formats/image.hpp"
#include "threads/parallel.hpp"

namespace spanline::gltf {
namespace {

/// A texture that is wanted: an image, times a linear factor.
struct Request {
  int image;
  std::array<float, 3> factor;
  Coverage coverage;

  bool operator<(const Request& other) const {
    return std::tie(image, factor, coverage) < std::tie(other.image, other.factor, other.coverage);
  }
};

Image tinted(Image image, const std::array<float, 3>& factor) {
  if (factor == std::array<float, 3>{1, 1, 1}) return image;
  std::array<Pixel, 256> table{};
  for (int i = 0; i < 256; ++i) {
    table[i] = pixelOf({linearToSrgb(srgbToLinear(static_cast<float>(i) / 255) *
                                     vec3(factor[0], factor[1], factor[2])),
                        0});
  }
  for (Pixel& p : image.pixels)
    p = (p & kOpaque) | (table[p >> 16U & 255U] & 0xFF0000U) | (table[p >> 8U & 255U] & 0xFF00U) |
        (table[p & 255U] & 0xFFU);
  return image;
}

Wrap wrapOf(int mode) {
  if (mode == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE) return Wrap::Clamp;
  return mode == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT ? Wrap::Mirror : Wrap::Repeat;
}

tinygltf::TextureInfo textureInfoOf(const tinygltf::Value& value) {
  tinygltf::TextureInfo info;
  info.index = indexOf(memberOf(value, "index"));
  info.texCoord = std::max(indexOf(memberOf(value, "texCoord")), 0);
  info.extensions["KHR_texture_transform"] =
      memberOf(memberOf(value, "extensions"), "KHR_texture_transform");
  return info;
}

struct MaterialReader {
  const tinygltf::Model& model;
  /// Where each texture goes, once they have all been decoded side by side.
  std::map<Request, std::vector<TexturePtr*>> requests{};

  void request(int texture, const vec3& factor, Coverage coverage, TexturePtr& place) {
    const int image = itemOf(model.textures, texture, "texture").source;
    if (image >= 0) itemOf(model.images, image, "image");
    requests[{image, {factor.r, factor.g, factor.b}, coverage}].push_back(&place);
  }

  /// Returns the UV set that the map uses.
  int readMap(const tinygltf::TextureInfo& info, const vec3& factor, Coverage coverage,
              TextureMap& map) {
    if (info.index < 0) return 0;
    request(info.index, factor, coverage, map.frames.emplace_back());
    if (const int sampler = model.textures[info.index].sampler; sampler >= 0) {
      map.wrapS = wrapOf(itemOf(model.samplers, sampler, "sampler").wrapS);
      map.wrapT = wrapOf(model.samplers[sampler].wrapT);
    }
    const tinygltf::Value& transform = memberOf(info.extensions, "KHR_texture_transform");
    const double angle = numbersOf(memberOf(transform, "rotation"), dvec4(0)).x;
    const dvec4 scale = numbersOf(memberOf(transform, "scale"), dvec4(1));
    map.transform = {scale.x * dvec2(std::cos(angle), -std::sin(angle)),
                     scale.y * dvec2(std::sin(angle), std::cos(angle)),
                     dvec2(numbersOf(memberOf(transform, "offset"), dvec4(0)))};
    return transform.Has("texCoord") ? indexOf(transform.Get("texCoord")) : info.texCoord;
  }

  MaterialUse read(const tinygltf::Material& from, Material& to) {
    to.name = from.name;
    to.linearVertexColours = true;
    to.twoSided = from.doubleSided;
    to.unlit = from.extensions.contains("KHR_materials_unlit");
    to.coverage = from.alphaMode == "MASK"
                      ? Coverage::CutOut
                      : (from.alphaMode == "BLEND" ? Coverage::Blend : Coverage::Opaque);
    to.cutoff = static_cast<float>(from.alphaCutoff);

    const tinygltf::Value& glossy =
        memberOf(from.extensions, "KHR_materials_pbrSpecularGlossiness");
    const tinygltf::Value& diffuse = memberOf(glossy, "diffuseTexture");
    const tinygltf::TextureInfo base =
        diffuse.IsObject() ? textureInfoOf(diffuse) : from.pbrMetallicRoughness.baseColorTexture;
    const vec4 factor =
        clamp(numbersOf(memberOf(glossy, "diffuseFactor"),
                        numbersOf(from.pbrMetallicRoughness.baseColorFactor, dvec4(1))),
              0.0, 1.0);
    const bool opaque = to.coverage == Coverage::Opaque;
    // The factor is linear, so it is multiplied into the texture, where that can be done exactly.
    to.colour = {base.index >= 0 || vec3(factor) == vec3(1) ? vec3(1) : linearToSrgb(vec3(factor)),
                 opaque ? 1 : factor.a};
    MaterialUse use{readMap(base, factor, to.coverage, to.base)};

    const double strength =
        numbersOf(memberOf(memberOf(from.extensions, "KHR_materials_emissive_strength"),
                           "emissiveStrength"),
                  dvec4(1))
            .x;
    if (!to.unlit)
      to.emission = clamp(numbersOf(from.emissiveFactor, dvec4(0)) * strength, 0.0, 1e6);
    use.emissionUvSet = to.emission == vec3(0) ? use.baseUvSet
                                               : readMap(from.emissiveTexture, vec3(1),
                                                         Coverage::Opaque, to.emissionMap);

    const tinygltf::Value& ours = memberOf(from.extras, "spanline");
    if (memberOf(ours, "liquid") == tinygltf::Value(true)) to.effect = Effect::Liquid;
    if (const int front = indexOf(memberOf(ours, "skyFront")); front >= 0) {
      to.effect = Effect::Sky;
      request(front, vec3(1), Coverage::Blend, to.skyFront);
    }
    return use;
  }

  void decode(const Listener& listener) const {
    const std::vector<std::pair<Request, std::vector<TexturePtr*>>> jobs(requests.begin(),
                                                                         requests.end());
    std::vector<std::string> problems(jobs.size());
    const auto progress = [&](double share) { listener.progress("decoding textures", share); };
    parallelFor(jobs.size(), 0, progress, [&](std::size_t i) {
      const Request& job = jobs[i].first;
      const tinygltf::Image none;
      const tinygltf::Image& source = job.image >= 0 ? model.images[job.image] : none;
      const std::string_view bytes =
          source.bufferView >= 0
              ? bytesOfView(model, source.bufferView)
              : std::string_view(reinterpret_cast<const char*>(source.image.data()),
                                 source.image.size());
      Image image = standInImage();
      try {
        if (bytes.empty()) throw Error("it is missing");
        image = tinted(decodeImage(bytes), job.factor);
      } catch (const Error& error) {
        problems[i] = job.image < 0 ? "a texture has no PNG or JPEG image"
                                    : "texture image " + std::to_string(job.image) + " " +
                                          source.uri + ": " + error.what();
      }
      const TexturePtr texture = makeTexture(image, job.coverage);
      for (TexturePtr* place : jobs[i].second) *place = texture;
    });
    for (const std::string& problem : problems) {
      if (!problem.empty()) listener.warn(problem);
    }
  }
};

}  // namespace

std::vector<MaterialUse> readMaterials(const tinygltf::Model& model, Sources& sources, Mesh& mesh) {
  MaterialReader reader{model};
  mesh.materials.resize(model.materials.size() + 1);
  std::vector<MaterialUse> uses;
  for (std::size_t i = 0; i < mesh.materials.size(); ++i) {
    uses.push_back(reader.read(
        i < model.materials.size() ? model.materials[i] : tinygltf::Material(), mesh.materials[i]));
  }
  reader.decode(sources.listener);
  return uses;
}

}  // namespace spanline::gltf
