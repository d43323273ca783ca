#include "scene/posing.hpp"

#include <utility>

#include "scene/limits.hpp"
#include "threads/parallel.hpp"

namespace spanline {
namespace {

/// What a wild clip throws past the limit on coordinates stops there, and so does NaN.
vec3 storedPosition(const Float4& position) {
  const Float4 most = Float4{} + static_cast<float>(limits::kCoordinate);
  const Float4 above = position > -most ? position : -most;
  const Float4 within = above < most ? above : most;
  return {within[0], within[1], within[2]};
}

/// `place(source)` gives a vertex's position and normal.
template <class Place>
void moveCluster(Vertices& vertices, Cluster& cluster, Place place) {
  Box box;
  for (std::uint32_t i = cluster.firstVertex, end = i + cluster.vertexCount; i < end; ++i) {
    const auto [position, normal] = place(vertices.sources[i]);
    vertices.x[i] = position.x;
    vertices.y[i] = position.y;
    vertices.z[i] = position.z;
    if (!vertices.normals.empty()) vertices.normals[i] = normal;
    box.add(position);
  }
  cluster.box = box;
}

/// Reverses the winding of an instance's polygons, if its pose has passed through a mirror.
void keepFrontsOutward(Scene& scene, MovingInstance& instance, bool mirrored) {
  if (std::exchange(instance.mirrored, mirrored) == mirrored) return;
  for (Polygon& polygon :
       std::span(scene.polygons).subspan(instance.firstPolygon, instance.polygonCount)) {
    const auto ring = scene.corners.begin() + polygon.firstCorner;
    std::reverse(ring + 1, ring + polygon.cornerCount);
    polygon.basis = {static_cast<std::uint16_t>(polygon.cornerCount - polygon.basis[1]),
                     static_cast<std::uint16_t>(polygon.cornerCount - polygon.basis[0])};
  }
  ++scene.windingChanges;
}

/// Puts an instance back just as `Placer` placed it, so that no picture depends on the one before.
void returnToRest(Scene& scene, MovingInstance& instance) {
  Deformer<dvec4> deformer;
  deformer.prepare(instance, scene.pose);
  keepFrontsOutward(scene, instance, deformer.determinant() < 0);
  for (Cluster& cluster :
       std::span(scene.clusters).subspan(instance.firstCluster, instance.clusterCount)) {
    moveCluster(scene.vertices, cluster, [&](std::uint32_t source) {
      const auto [position, normal] = deformer.place(source);
      return std::pair(vec3(dvec3(position) - scene.origin), vec3(normal));
    });
  }
}

[[gnu::flatten]] void deformCluster(Scene& scene, Cluster& cluster) {
  const MovingInstance& instance = *scene.instanceOf(cluster.firstPolygon);
  if (!instance.displaced) return;
  moveCluster(scene.vertices, cluster, [&](std::uint32_t source) {
    const auto [position, normal] = instance.deformer.place(source);
    return std::pair(storedPosition(position), vec3(normal[0], normal[1], normal[2]));
  });
}

}  // namespace

void poseScene(Scene& scene, std::size_t clip, double time, int threads) {
  if (scene.instances.empty() || !scene.pose.moveTo(scene.rig, clip, time)) return;

  // Find the joints' matrices for each instance that is away from its rest pose.
  bool changed = false;
  for (MovingInstance& instance : scene.instances) {
    const bool displaced =
        (instance.spins && time != 0) || instance.isChangedBy(scene.pose.motion());
    const bool wasDisplaced = std::exchange(instance.displaced, displaced);
    changed |= displaced || wasDisplaced;
    if (displaced) {
      instance.deformer.prepare(instance, scene.pose, scene.origin);
      keepFrontsOutward(scene, instance, instance.deformer.determinant() < 0);
    } else if (wasDisplaced) {
      returnToRest(scene, instance);
    }
  }
  if (!changed) return;
  ++scene.poseChanges;

  // Move their vertices. Threads take many clusters at a time, as one is too little work.
  constexpr std::size_t kAtOnce = 128;
  const std::span clusters = std::span(scene.clusters).subspan(scene.instances[0].firstCluster);
  const auto deformSome = [&](std::size_t turn, int) {
    for (std::size_t i = turn * kAtOnce; i < std::min((turn + 1) * kAtOnce, clusters.size()); ++i)
      deformCluster(scene, clusters[i]);
  };
  // Passing the lambda by reference keeps `std::function` from allocating.
  parallelFor((clusters.size() + kAtOnce - 1) / kAtOnce, threads, std::ref(deformSome));
}

}  // namespace spanline
