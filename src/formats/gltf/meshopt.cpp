// EXT_meshopt_compression, which packs whole buffer views.

#include "formats/gltf/compression.hpp"

#if SPANLINE_HAS_MESHOPT

#include <meshoptimizer.h>

#include "scene/memory.hpp"

namespace spanline::gltf {
namespace {

using nlohmann::json;

// The library asserts what it needs of its arguments, so all of that is checked here first.

void applyFilter(const std::string& filter, std::size_t count, std::size_t stride, Buffer& data) {
  if (filter == "OCTAHEDRAL" && (stride == 4 || stride == 8)) {
    meshopt_decodeFilterOct(data.data(), count, stride);
  } else if (filter == "QUATERNION" && stride == 8) {
    meshopt_decodeFilterQuat(data.data(), count, stride);
  } else if (filter == "EXPONENTIAL" && stride % 4 == 0) {
    meshopt_decodeFilterExp(data.data(), count, stride);
  } else if (filter != "NONE") {
    throw Error("its filter is unknown, or does not suit its byteStride");
  }
}

Buffer decode(const json& packing, std::string_view packed) {
  const auto count = packing.at("count").get<std::size_t>();
  const auto stride = packing.at("byteStride").get<std::size_t>();
  const auto mode = packing.at("mode").get<std::string>();
  const bool ofIndices = stride == 2 || stride == 4;
  decltype(&meshopt_decodeVertexBuffer) decoder = nullptr;
  if (mode == "ATTRIBUTES" && stride > 0 && stride % 4 == 0) decoder = meshopt_decodeVertexBuffer;
  if (mode == "TRIANGLES" && ofIndices && count % 3 == 0) decoder = meshopt_decodeIndexBuffer;
  if (mode == "INDICES" && ofIndices) decoder = meshopt_decodeIndexSequence;
  if (decoder == nullptr)
    throw Error("its mode is unknown, or does not suit its byteStride and count");

  // At its best the codec packs 16 bytes into two bits.
  const double size = static_cast<double>(count) * static_cast<double>(stride);
  if (count == 0 || size > 64.0 * static_cast<double>(packed.size()))
    throw Error("its count is zero, or more than its data holds");
  requireMemory(size, "its geometry");
  Buffer data(count * stride);
  if (decoder(data.data(), count, stride, reinterpret_cast<const unsigned char*>(packed.data()),
              packed.size()) != 0)
    throw Error("it is damaged, or of a newer version than this build's meshoptimizer reads");
  applyFilter(packing.value("filter", "NONE"), count, stride, data);
  return data;
}

}  // namespace

void decompressMeshopt(json& document, std::vector<Buffer>& buffers) {
  if (!document.contains("bufferViews")) return;
  for (const auto& [number, view] : document["bufferViews"].items()) {
    const json* packing = extensionIn(view, "EXT_meshopt_compression");
    if (packing == nullptr) continue;
    try {
      buffers.push_back(decode(*packing, bytesOfRange(*packing, buffers)));
    } catch (const Error& error) {
      throw Error("the meshopt data of bufferView " + number + ": " + error.what());
    }
    view.update(
        {{"buffer", buffers.size() - 1}, {"byteOffset", 0}, {"byteLength", buffers.back().size()}});
  }
}

}  // namespace spanline::gltf

#else

void spanline::gltf::decompressMeshopt(nlohmann::json&, std::vector<Buffer>&) {}

#endif
