#include "formats/stored_light.hpp"

#include <numeric>

#include "formats/bytes.hpp"

namespace spanline {
namespace {

constexpr std::int32_t kVersion = 1;

struct Record {
  dvec4 toColumn;
  dvec4 toRow;
  vec3 corner;  ///< The polygon's first, by which a changed scene is noticed.
  std::uint16_t width;
  std::uint16_t height;
  std::array<std::uint8_t, 4> styles;
  std::uint32_t face;
};
static_assert(sizeof(Record) == 88);

/// In the order of the file's faces, which does not depend on how they were clustered.
std::vector<std::uint32_t> polygonsByFace(const Scene& scene) {
  std::vector<std::uint32_t> order(scene.polygons.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::uint32_t i) { return scene.polygons[i].face; });
  return order;
}

vec3 cornerOf(const Scene& scene, std::uint32_t polygon) {
  return scene.vertices.local(scene.cornersOf(scene.polygons[polygon])[0]);
}

}  // namespace

std::string encodeLight(const Scene& scene) {
  std::string bytes = "SPLT";
  const auto append = [&](const auto& value, std::size_t size) {
    bytes.append(reinterpret_cast<const char*>(&value), size);
  };
  append(kVersion, 4);
  append(scene.polygons.size(), 4);
  for (const std::uint32_t polygon : polygonsByFace(scene)) {
    const Lightmap& map = scene.lighting.lightmaps[polygon];
    append(Record{map.toColumn, map.toRow, cornerOf(scene, polygon),
                  static_cast<std::uint16_t>(map.width), static_cast<std::uint16_t>(map.height),
                  map.styles, scene.polygons[polygon].face},
           sizeof(Record));
    for (int i = 0; i < map.width * map.height * map.layerCount(); ++i)
      append(scene.lighting.samples[map.firstSample + i], 3);
  }
  return bytes;
}

void decodeLight(std::string_view bytes, Scene& scene) {
  const Bytes file{bytes, "the file"};
  if (!bytes.starts_with("SPLT") || file.int32(4) != kVersion)
    throw Error("it is not stored light of version 1");
  const std::string stale = "the scene has changed since it was baked; run spanline bake again";
  if (file.at<std::uint32_t>(8) != scene.polygons.size()) throw Error(stale);
  Lighting lighting;
  lighting.lightmaps.resize(scene.polygons.size());
  std::int64_t at = 12;
  for (const std::uint32_t polygon : polygonsByFace(scene)) {
    const auto record = file.at<Record>(at);
    if (record.face != scene.polygons[polygon].face ||
        !(distance(record.corner, cornerOf(scene, polygon)) < 1e-5 * scene.radius()))
      throw Error(stale);
    if (!isFinite(record.toColumn) || !isFinite(record.toRow) ||
        std::max(record.width, record.height) > 1024 || (record.width == 0) != (record.height == 0))
      throw Error("it is damaged");
    Lightmap& map = lighting.lightmaps[polygon];
    map = {record.toColumn,         record.toRow, record.width, record.height,
           lighting.samples.size(), record.styles};
    const Bytes samples = file.part(
        at + 88, std::int64_t{3} * map.width * map.height * map.layerCount(), "the samples");
    for (std::int64_t i = 0; i < samples.size(); i += 3) {
      const auto bgr = samples.at<std::array<std::uint8_t, 3>>(i);
      lighting.samples.push_back(packPixel(bgr[2], bgr[1], bgr[0]));
    }
    at += 88 + samples.size();
  }
  scene.lighting = std::move(lighting);
}

}  // namespace spanline
