#include "formats/stored_light.hpp"

#include "formats/bytes.hpp"
#include "scene/fingerprint.hpp"

namespace spanline {
namespace {

constexpr std::int32_t kVersion = 2;

struct Record {
  dvec4 toColumn;
  dvec4 toRow;
  vec3 corner;  ///< The polygon's first.
  std::uint16_t width;
  std::uint16_t height;
  std::array<std::uint8_t, 4> styles;
  std::uint32_t face;
};
static_assert(sizeof(Record) == 88);

vec3 cornerOf(const Scene& scene, std::uint32_t polygon) {
  return scene.vertices.local(scene.cornersOf(scene.polygons[polygon])[0]);
}

[[noreturn]] void failAsStale(const std::string& part) {
  throw Error("the scene has changed since it was baked, in its " + part +
              "; run spanline bake again");
}

void checkFingerprint(const Fingerprint& stored, const Scene& scene) {
  const Fingerprint now = fingerprintOf(scene);
  if (stored.geometry != now.geometry) failAsStale("geometry");
  if (stored.materials != now.materials) failAsStale("materials or textures");
  if (stored.lamps != now.lamps) failAsStale("lamps");
}

struct StoredLightmap {
  Record record;
  Lightmap map;
};

/// Reads the record at `at` and its samples, and moves `at` past them.
StoredLightmap readLightmap(const Bytes& file, std::int64_t& at, std::vector<Pixel>& samples) {
  const auto record = file.at<Record>(at);
  if (!isFinite(record.toColumn) || !isFinite(record.toRow) ||
      std::max(record.width, record.height) > 1024 || (record.width == 0) != (record.height == 0))
    throw Error("it is damaged");
  const Lightmap map{record.toColumn, record.toRow,   record.width,
                     record.height,   samples.size(), record.styles};
  at += sizeof(Record);
  const Bytes triples =
      file.part(at, std::int64_t{3} * map.width * map.height * map.layerCount(), "the samples");
  for (std::int64_t i = 0; i < triples.size(); i += 3) {
    const auto bgr = triples.at<std::array<std::uint8_t, 3>>(i);
    samples.push_back(packPixel(bgr[2], bgr[1], bgr[0]));
  }
  at += triples.size();
  return {record, map};
}

/// Whether a lightmap can have been baked for some polygons: it knows one of their corners, and its
/// grid reaches all of them. That is all that version 1 can tell of a change.
bool covers(const StoredLightmap& stored, std::span<const std::uint32_t> polygons,
            const Scene& scene) {
  const Lightmap& map = stored.map;
  // Corners are floats, and a flat face may be a little bent.
  const double slack = 1e-5 * scene.radius();
  const dvec2 margin = 0.01 + slack * dvec2(length(dvec3(map.toColumn)), length(dvec3(map.toRow)));
  bool knowsCorner = false;
  for (const std::uint32_t polygon : polygons) {
    for (const std::uint32_t vertex : scene.cornersOf(scene.polygons[polygon])) {
      knowsCorner |= distance(stored.record.corner, scene.vertices.local(vertex)) < slack;
      const dvec4 position(scene.position(vertex), 1);
      const dvec2 place(dot(map.toColumn, position), dot(map.toRow, position));
      if (map.width > 0 &&
          clamp(place, -margin, dvec2(map.width - 1, map.height - 1) + margin) != place)
        return false;
    }
  }
  return knowsCorner;
}

}  // namespace

std::string encodeLight(const Scene& scene) {
  std::string bytes = "SPLT";
  const auto append = [&](const auto& value, std::size_t size) {
    bytes.append(reinterpret_cast<const char*>(&value), size);
  };
  append(kVersion, 4);
  append(scene.polygons.size(), 4);
  append(fingerprintOf(scene), sizeof(Fingerprint));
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
  if (!isStoredLight(bytes)) throw Error("it is not stored light");
  const std::int64_t version = file.int32(4);
  if (version < 1 || version > kVersion) {
    throw Error("it has format version " + std::to_string(version) +
                ", and this Spanline reads 1 to " + std::to_string(kVersion));
  }
  std::int64_t at = 12;
  if (version >= 2) {
    checkFingerprint(file.at<Fingerprint>(at), scene);
    at += sizeof(Fingerprint);
  }
  Lighting lighting;
  std::vector<StoredLightmap> all;
  while (all.size() < file.at<std::uint32_t>(8))
    all.push_back(readLightmap(file, at, lighting.samples));

  // Face by face. One that was whole when version 1 was baked may now be split for its normals,
  // and then its parts share its lightmap.
  lighting.lightmaps.resize(scene.polygons.size());
  const std::vector<std::uint32_t> order = polygonsByFace(scene);
  std::span<const std::uint32_t> polygons = order;
  std::span<const StoredLightmap> stored = all;
  while (!polygons.empty()) {
    const std::uint32_t face = scene.polygons[polygons[0]].face;
    const std::size_t parts =
        std::ranges::find_if(polygons,
                             [&](std::uint32_t i) { return scene.polygons[i].face != face; }) -
        polygons.begin();
    const std::size_t maps =
        std::ranges::find_if(stored,
                             [&](const StoredLightmap& s) { return s.record.face != face; }) -
        stored.begin();
    if (maps != parts && maps != 1) failAsStale("geometry");
    for (std::size_t i = 0; i < maps; ++i) {
      const std::span served = polygons.subspan(i, parts / maps);
      if (version == 1 && !covers(stored[i], served, scene)) failAsStale("geometry");
      for (const std::uint32_t polygon : served) lighting.lightmaps[polygon] = stored[i].map;
    }
    polygons = polygons.subspan(parts);
    stored = stored.subspan(maps);
  }
  if (!stored.empty()) failAsStale("geometry");
  scene.lighting = std::move(lighting);
}

}  // namespace spanline
