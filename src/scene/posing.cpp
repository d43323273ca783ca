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
  instance.deformer.deform(number - instance.firstCluster, cluster, scene.vertices);
}

/// Whether a box lies wholly beyond one edge of a perspective picture, with a margin for snapping.
bool isBeyondPicture(const Box& box, const Projection& projection) {
  const dvec2 size(projection.width(), projection.height());
  glm::bvec2 allBefore(true);
  glm::bvec2 allAfter(true);
  for (const dvec3& corner : box.corners()) {
    const dvec3 seen = projection.toPixels() * (corner - projection.eye());
    allBefore = allBefore && lessThan(dvec2(seen), dvec2(-2 * seen.z));
    allAfter = allAfter && greaterThan(dvec2(seen), (size + 2.0) * seen.z);
  }
  return any(allBefore || allAfter);
}

/// Brings an instance to the scene's pose, but for the clusters that it adds to `clustersToPose`.
void poseInstance(Scene& scene, MovingInstance& instance) {
  instance.isStale = false;
  const bool displaced =
      scene.pose.isTurned(instance.node) || instance.isChangedBy(scene.pose.motion());
  const bool wasDisplaced = std::exchange(instance.displaced, displaced);
  if (!displaced && !wasDisplaced) return;
  ++scene.poseChanges;
  scene.deformer.prepare(instance, scene.pose);
  keepFrontsOutward(scene, instance, scene.deformer.mirrors());
  if (!displaced) return returnToRest(scene, instance);
  if (instance.deformer.isEmpty())
    instance.deformer = {*instance.shape, scene.vertices, scene.clustersOf(instance)};
  instance.deformer.prepare(scene.deformer, scene.origin);
  for (std::uint32_t i = 0; i < instance.clusterCount; ++i)
    scene.clustersToPose.push_back(instance.firstCluster + i);
}

}  // namespace

void poseScene(Scene& scene, std::size_t clip, double time, int threads,
               const std::optional<Viewer>& viewer) {
  if (scene.instances.empty()) return;
  const bool moved = scene.pose.moveTo(scene.rig, clip, time);
  const bool viewerMoved = viewer && scene.pose.face(viewer->projection);
  for (MovingInstance& instance : scene.instances)
    instance.isStale |= moved || (viewerMoved && scene.pose.isBillboard(instance.node));

  // Find the joints' matrices for each instance that may be seen. An orthographic view needs them
  // all, as their boxes set its scale of depth.
  const bool culls = viewer && viewer->culls && !viewer->projection.isOrthographic();
  scene.clustersToPose.clear();
  const auto poseIfSeen = [&](MovingInstance& instance) {
    if (instance.isStale &&
        !(culls && instance.reach && isBeyondPicture(*instance.reach, viewer->projection)))
      poseInstance(scene, instance);
  };
  if (const auto home =
          culls ? scene.visibility.leafWithSetAt(viewer->projection.eye()) : std::nullopt) {
    scene.visibility.forEachLeafSeenFrom(*home, [&](const Visibility::Leaf& leaf) {
      for (const std::uint32_t number : leaf.instances) poseIfSeen(scene.instances[number]);
    });
  } else {
    for (MovingInstance& instance : scene.instances) poseIfSeen(instance);
  }

  // Move their vertices. Threads take many clusters at a time, as one is too little work.
  constexpr std::size_t kAtOnce = 128;
  const std::size_t count = scene.clustersToPose.size();
  const auto deformSome = [&](std::size_t turn, int) {
    for (std::size_t i = turn * kAtOnce; i < std::min((turn + 1) * kAtOnce, count); ++i)
      deformCluster(scene, scene.clustersToPose[i]);
  };
  // Passing the lambda by reference keeps `std::function` from allocating.
  parallelFor((count + kAtOnce - 1) / kAtOnce, threads, std::ref(deformSome));
}

}  // namespace spanline
