#include "scene/posing.hpp"

#include <utility>

#include "threads/parallel.hpp"

namespace spanline {
namespace {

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
void returnToRest(Scene& scene, const MovingInstance& instance) {
  Vertices& vertices = scene.vertices;
  for (Cluster& cluster :
       std::span(scene.clusters).subspan(instance.firstCluster, instance.clusterCount)) {
    cluster.box = {};
    for (std::uint32_t i = cluster.firstVertex, end = i + cluster.vertexCount; i < end; ++i) {
      const Deformer::Vertex placed = scene.deformer.place(vertices.sources[i]);
      const vec3 local = placed.position - scene.origin;
      vertices.x[i] = local.x;
      vertices.y[i] = local.y;
      vertices.z[i] = local.z;
      if (!vertices.normals.empty()) vertices.normals[i] = placed.normal;
      cluster.box.add(local);
    }
  }
}

void deformCluster(Scene& scene, std::size_t number) {
  Cluster& cluster = scene.clusters[number];
  const MovingInstance& instance = *scene.instanceOf(cluster.firstPolygon);
  if (instance.displaced)
    instance.deformer.deform(number - instance.firstCluster, cluster, scene.vertices);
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
    if (!displaced && !wasDisplaced) continue;
    changed = true;
    scene.deformer.prepare(instance, scene.pose);
    keepFrontsOutward(scene, instance, scene.deformer.mirrors());
    if (!displaced) {
      returnToRest(scene, instance);
      continue;
    }
    if (instance.deformer.isEmpty())
      instance.deformer = {*instance.shape, scene.vertices, scene.clustersOf(instance)};
    instance.deformer.prepare(scene.deformer, scene.origin);
  }
  if (!changed) return;
  ++scene.poseChanges;

  // Move their vertices. Threads take many clusters at a time, as one is too little work.
  constexpr std::size_t kAtOnce = 128;
  const std::size_t first = scene.instances[0].firstCluster;
  const std::size_t count = scene.clusters.size() - first;
  const auto deformSome = [&](std::size_t turn, int) {
    for (std::size_t i = turn * kAtOnce; i < std::min((turn + 1) * kAtOnce, count); ++i)
      deformCluster(scene, first + i);
  };
  // Passing the lambda by reference keeps `std::function` from allocating.
  parallelFor((count + kAtOnce - 1) / kAtOnce, threads, std::ref(deformSome));
}

}  // namespace spanline
