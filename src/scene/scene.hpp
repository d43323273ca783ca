#pragma once

#include <filesystem>
#include <optional>
#include <span>

#include "geometry/camera.hpp"
#include "scene/lighting.hpp"
#include "scene/material.hpp"
#include "scene/visibility.hpp"

namespace spanline {

constexpr std::uint32_t kNone = 0xFFFFFFFF;

/// A flat, convex polygon with one texture mapping.
struct Polygon {
  std::uint32_t firstCorner;
  std::uint32_t material;
  std::uint32_t face;  ///< The file's face that this is, or is a part of.
  std::uint16_t cornerCount;
  /// With corner 0, these two make a wide triangle, whose edges are the basis for gradients.
  std::array<std::uint16_t, 2> basis;
  /// Whether its back shows: the material is two-sided, and no face lies back to back with it.
  bool twoSided;
};

/// Neighbouring polygons with vertices of their own, which are culled and projected together.
struct Cluster {
  static constexpr std::size_t kMostPolygons = 32;

  Box box;  ///< Relative to `Scene::origin`. It holds a spinning cluster at any angle.
  std::uint32_t firstPolygon;
  std::uint32_t polygonCount;
  std::uint32_t firstVertex;
  std::uint32_t vertexCount;
};

/// A steady turn about an axis.
struct Spin {
  dvec3 centre{0};
  dvec3 axis{0, 1, 0};
  double degreesPerSecond = 0;
};

/// Vertices that spin together, and where they are at time zero.
struct Spinner {
  Spin spin;
  std::uint32_t firstVertex = 0;
  std::vector<vec3> restPositions;
  std::vector<vec3> restNormals;
};

/// The vertices as a structure of arrays. Each array that is not empty has a value for each vertex.
struct Vertices {
  /// The coordinates end with this many zeros, so that a vector load may start at any vertex.
  static constexpr std::size_t kSlack = 16;

  std::vector<float> x, y, z;  ///< Relative to `Scene::origin`.
  std::vector<dvec2> uvs;      ///< As the file gives them, before the material's transform.
  std::vector<dvec2> emissionUvs;
  std::vector<vec3> normals;  ///< Zero stands for the polygon's own normal.
  std::vector<vec4> colours;

  const std::vector<dvec2>& uvsForEmission() const {
    return emissionUvs.empty() ? uvs : emissionUvs;
  }
  vec3 local(std::uint32_t vertex) const { return {x[vertex], y[vertex], z[vertex]}; }
};

struct NamedCamera {
  std::string name;
  Camera camera;
};

/// All of a scene that does not depend on the way its polygons are stored.
struct SceneMetadata {
  std::string format;                        ///< Such as "OBJ" or "Quake BSP2".
  std::vector<std::filesystem::path> files;  ///< Each file that was read, named or looked for.
  std::vector<std::string> maps;             ///< The levels of the archive that this came from.
  std::string map;                           ///< Which of them this is.
  std::vector<Material> materials;
  std::vector<NamedCamera> cameras;  ///< The first is where the scene opens.
  std::vector<Lamp> lamps;
  std::optional<Palette> palette;
  dvec3 up{0, 1, 0};
};

/// What every format becomes, and all that the renderers know. Made by `buildScene`.
struct Scene : SceneMetadata {
  /// Positions are measured from here, so that a model far from zero keeps its shape in floats.
  dvec3 origin{0};
  Box bounds;
  Vertices vertices;
  std::vector<std::uint32_t> corners;  ///< Vertex numbers, polygon after polygon.
  std::vector<Polygon> polygons;
  /// For each polygon, the texture plane of its `uvs` if the file gives one. The list may be empty.
  std::vector<std::optional<TexturePlane>> planes;
  std::vector<Cluster> clusters;
  std::vector<Spinner> spinners;
  Lighting lighting;
  Visibility visibility;

  dvec3 position(std::uint32_t vertex) const { return origin + dvec3(vertices.local(vertex)); }
  dvec2 uv(std::uint32_t vertex) const {
    return vertices.uvs.empty() ? dvec2(0) : vertices.uvs[vertex];
  }
  dvec3 centre() const { return origin + dvec3(bounds.centre()); }
  double radius() const { return length(dvec3(bounds.size())) / 2; }

  std::span<const std::uint32_t> cornersOf(const Polygon& polygon) const {
    return {corners.data() + polygon.firstCorner, polygon.cornerCount};
  }
  std::array<std::uint32_t, 3> basisVertices(const Polygon& polygon) const {
    const std::uint32_t* ring = corners.data() + polygon.firstCorner;
    return {ring[0], ring[polygon.basis[0]], ring[polygon.basis[1]]};
  }
  /// Two edges serve as S and T, so s and t are the barycentric β and γ. S × T faces the front.
  TexturePlane edgePlane(const Polygon& polygon) const {
    const auto [a, b, c] = basisVertices(polygon);
    const dvec3 first = vertices.local(a);
    return {origin + first, dvec3(vertices.local(b)) - first, dvec3(vertices.local(c)) - first};
  }
  /// P, S and T of a polygon's texture, in normalised UV. Returns nothing if its UVs lie on a line
  /// or a point, as S and T do not exist then.
  std::optional<TexturePlane> texturePlane(std::uint32_t polygon) const;

  /// The spinner that moves a vertex, or null.
  const Spinner* spinnerOf(std::uint32_t vertex) const;
  /// Turns the spinners to where they are at `time`.
  void pose(double time);
  /// Whether time changes anything.
  bool isAnimated() const;
};

}  // namespace spanline
