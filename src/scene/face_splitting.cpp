#include "scene/face_splitting.hpp"

#include "geometry/outline.hpp"
#include "scene/limits.hpp"

namespace spanline {
namespace {

/// A corner may lie this many texels off its polygon's mapping.
constexpr double kTexelTolerance = 0.05;

dvec2 uvOf(const std::vector<dvec2>& uvs, const Corner& corner) {
  return corner.uv == kNone || uvs.empty() ? dvec2(0) : uvs[corner.uv];
}

bool isSound(const Mesh& mesh, const Corner& corner) {
  const auto within = [](const auto& v) {
    return glm::all(lessThanEqual(abs(v), std::decay_t<decltype(v)>(limits::kCoordinate)));
  };
  return within(mesh.positions[corner.position]) && within(uvOf(mesh.uvs, corner)) &&
         within(uvOf(mesh.emissionUvs, corner));
}

/// Whether a value at the corners is linear over the face, so that one gradient can carry it.
template <class Value>
bool isLinear(std::span<const Corner> corners, std::span<const dvec3> ring, double tolerance,
              Value valueOf) {
  const auto [a, b, c] = widestTriple(ring);
  const TexturePlane edges{ring[a], ring[b] - ring[a], ring[c] - ring[a]};
  const auto first = valueOf(corners[a]);
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const dvec2 weights = edges.coordinatesOf(ring[i]);
    const auto fitted = first + weights.x * (valueOf(corners[b]) - first) +
                        weights.y * (valueOf(corners[c]) - first);
    if (!(distance(fitted, valueOf(corners[i])) <= tolerance)) return false;
  }
  return true;
}

bool fitsOneMapping(const Mesh& mesh, const Face& face, std::span<const dvec3> ring) {
  const std::span<const Corner> corners = mesh.cornersOf(face);
  const auto fits = [&](const TextureMap& map, const std::vector<dvec2>& uvs) {
    const Texture* texture = map.textureAt(0);
    const dvec2 size = texture != nullptr ? dvec2(texture->width(), texture->height()) : dvec2(256);
    return isLinear(corners, ring, kTexelTolerance, [&](const Corner& corner) {
      return size * (map.transform * dvec3(uvOf(uvs, corner), 1));
    });
  };
  const Material& material = mesh.materials[face.material];
  return fits(material.base, mesh.uvs) && fits(material.emissionMap, mesh.emissionUvs) &&
         (mesh.colours.empty() || isLinear(corners, ring, 1.0 / 255, [&](const Corner& corner) {
            return dvec4(mesh.colours[corner.position]);
          }));
}

bool hasArea(std::span<const dvec3> ring, const CornerTriple& triple) {
  return cross(ring[triple[1]] - ring[triple[0]], ring[triple[2]] - ring[triple[0]]) != dvec3(0);
}

}  // namespace

std::vector<std::uint32_t> splitFaces(Mesh& mesh, const Listener& listener) {
  std::vector<Face> faces;
  std::vector<std::uint32_t> originals;
  faces.reserve(mesh.faces.size());
  originals.reserve(mesh.faces.size());
  std::size_t unsound = 0;
  std::vector<dvec3> ring;
  for (std::uint32_t number = 0; number < mesh.faces.size(); ++number) {
    const Face& face = mesh.faces[number];
    if (!std::ranges::all_of(mesh.cornersOf(face), [&](auto& c) { return isSound(mesh, c); })) {
      ++unsound;
      continue;
    }
    ring.clear();
    for (const Corner& corner : mesh.cornersOf(face))
      ring.push_back(mesh.positions[corner.position]);
    if (ring.size() < 3 || !hasArea(ring, widestTriple(ring))) continue;

    if (ring.size() == 3 || (!mesh.planes.empty() && mesh.planes[number]) ||
        (isFlatAndConvex(ring) && fitsOneMapping(mesh, face, ring))) {
      faces.push_back(face);
    } else {
      for (const CornerTriple& triple : triangulate(ring)) {
        if (!hasArea(ring, triple)) continue;
        faces.push_back(
            {static_cast<std::uint32_t>(mesh.corners.size()), 3, face.material, face.spin});
        for (const std::uint32_t i : triple)
          mesh.corners.push_back(mesh.corners[face.firstCorner + i]);
      }
    }
    originals.resize(faces.size(), number);
  }
  if (unsound > 0) {
    listener.warn("left out " + std::to_string(unsound) +
                  " face(s) with a coordinate that is NaN, infinite or beyond 1e12");
  }
  mesh.faces = std::move(faces);
  return originals;
}

}  // namespace spanline
