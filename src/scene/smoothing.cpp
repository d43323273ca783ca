#include "scene/smoothing.hpp"

#include <numeric>

#include "geometry/outline.hpp"

namespace spanline {
namespace {

constexpr float kCreaseCosine = 0.72F;  // just under 45°
/// Comparing every pair of faces at the hub of a huge fan would take too long. It stays flat.
constexpr std::size_t kMostFacesAtPoint = 256;

std::vector<vec3> faceNormals(const Mesh& mesh) {
  std::vector<vec3> normals;
  normals.reserve(mesh.faces.size());
  std::vector<dvec3> ring;
  for (const Face& face : mesh.faces) {
    ring.clear();
    for (const Corner& corner : mesh.cornersOf(face))
      ring.push_back(mesh.positions[corner.position]);
    normals.emplace_back(directionOf(areaNormal(ring)));
  }
  return normals;
}

}  // namespace

void addSmoothNormals(Mesh& mesh) {
  if (std::ranges::none_of(mesh.corners, [](const Corner& c) { return c.normal == kNone; })) return;
  const std::vector<vec3> normals = faceNormals(mesh);

  // The faces at position p are facesAt[start[p]] up to facesAt[start[p + 1]].
  std::vector<std::uint32_t> start(mesh.positions.size() + 1);
  for (const Corner& corner : mesh.corners) ++start[corner.position];
  std::partial_sum(start.begin(), start.end(), start.begin());
  std::vector<std::uint32_t> facesAt(mesh.corners.size());
  for (std::uint32_t face = 0; face < mesh.faces.size(); ++face) {
    for (const Corner& c : mesh.cornersOf(mesh.faces[face])) facesAt[--start[c.position]] = face;
  }

  mesh.normals.reserve(mesh.normals.size() + mesh.positions.size());
  std::vector<std::uint32_t> latestAt(mesh.positions.size(), kNone);
  for (std::size_t face = 0; face < mesh.faces.size(); ++face) {
    for (std::uint32_t i = 0; i < mesh.faces[face].cornerCount; ++i) {
      Corner& corner = mesh.corners[mesh.faces[face].firstCorner + i];
      const std::span around(facesAt.data() + start[corner.position],
                             facesAt.data() + start[corner.position + 1]);
      if (corner.normal != kNone || around.size() > kMostFacesAtPoint) continue;
      vec3 sum(0);
      for (const std::uint32_t other : around) {
        if (dot(normals[other], normals[face]) > kCreaseCosine) sum += normals[other];
      }
      const vec3 normal = directionOf(sum);
      std::uint32_t& latest = latestAt[corner.position];
      if (latest == kNone || mesh.normals[latest] != normal) {
        latest = static_cast<std::uint32_t>(mesh.normals.size());
        mesh.normals.push_back(normal);
      }
      corner.normal = latest;
    }
  }
}

}  // namespace spanline
