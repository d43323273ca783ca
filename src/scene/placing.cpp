#include "scene/placing.hpp"

namespace spanline {
namespace {

/// Appends `more` at the index `at`, and fills any gap before it.
template <class Value>
void appendAt(std::vector<Value>& all, std::size_t at, const std::vector<Value>& more,
              const Value& filler) {
  if (all.empty() && more.empty()) return;
  all.resize(at, filler);
  all.insert(all.end(), more.begin(), more.end());
}

}  // namespace

void Placer::add(Instance instance) {
  const Shape& shape = *instance.shape;
  if (shape.faces.empty()) return;
  const Corner first{static_cast<std::uint32_t>(mesh_.positions.size()),
                     static_cast<std::uint32_t>(mesh_.uvs.size()),
                     static_cast<std::uint32_t>(mesh_.normals.size())};

  // Add the vertices.
  deformer_.prepare(instance, rest_);
  for (std::uint32_t i = 0; i < shape.positions.size(); ++i) {
    const auto [position, normal] = deformer_.place(i);
    mesh_.positions.emplace_back(position);
    if (!shape.normals.empty()) mesh_.normals.emplace_back(normal);
  }
  appendAt(mesh_.uvs, first.uv, shape.uvs, dvec2(0));
  appendAt(mesh_.emissionUvs, first.uv, shape.emissionUvs, dvec2(0));
  appendAt(mesh_.colours, first.position, shape.colours, vec4(1));
  if (!mesh_.colours.empty()) mesh_.colours.resize(mesh_.positions.size(), vec4(1));

  // Add the faces. A mirror reverses their winding, which is put right here.
  const bool spins = rest_.spinnerOf(instance.node) != kNone;
  const bool moves = spins || instance.isChangedBy(motion_);
  const bool mirrored = deformer_.mirrors();
  const auto shifted = [](std::uint32_t index, std::uint32_t by) {
    return index == kNone ? kNone : index + by;
  };
  for (const Face& face : shape.faces) {
    mesh_.faces.push_back({static_cast<std::uint32_t>(mesh_.corners.size()), face.cornerCount,
                           face.material,
                           moves ? static_cast<std::uint32_t>(mesh_.instances.size()) : kNone});
    for (const Corner& corner : shape.cornersOf(face)) {
      mesh_.corners.push_back({corner.position + first.position, shifted(corner.uv, first.uv),
                               shifted(corner.normal, first.normal)});
    }
    if (mirrored) std::reverse(mesh_.corners.end() - (face.cornerCount - 1), mesh_.corners.end());
  }
  if (moves) mesh_.instances.push_back({{std::move(instance), spins, mirrored}, first.position});
}

}  // namespace spanline
