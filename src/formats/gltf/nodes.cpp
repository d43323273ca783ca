#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "formats/gltf/gltf.hpp"
#include "scene/limits.hpp"

namespace spanline::gltf {
namespace {

glm::dmat4 matrixOf(const tinygltf::Node& node) {
  if (node.matrix.size() == 16) return glm::make_mat4(node.matrix.data());
  const dvec4 turn = numbersOf(node.rotation, {0, 0, 0, 1});
  return translate(glm::dmat4(1), dvec3(numbersOf(node.translation, dvec4(0)))) *
         mat4_cast(normalize(glm::dquat(turn.w, turn.x, turn.y, turn.z))) *
         scale(glm::dmat4(1), dvec3(numbersOf(node.scale, dvec4(1))));
}

struct NodeReader {
  const tinygltf::Model& model;
  std::span<const MaterialUse> uses;
  const Listener& listener;
  Mesh& mesh;
  std::vector<bool> visited = std::vector<bool>(model.nodes.size());
  bool leftOutLines = false;
  bool wholePolygons = std::ranges::count(model.extensionsUsed, "FB_ngon_encoding") > 0;
  bool twoUvSets = std::ranges::any_of(
      uses, [](const MaterialUse& use) { return use.baseUvSet != use.emissionUvSet; });

  /// Appends an attribute's `count` values through `convert`. Returns where they start, or `kNone`.
  template <class T, class Convert>
  std::uint32_t append(const tinygltf::Primitive& primitive, const std::string& name,
                       std::size_t count, std::vector<T>& to, Convert convert) {
    if (!primitive.attributes.contains(name)) return kNone;
    const std::vector<dvec4> values = readAccessor(model, primitive.attributes.at(name));
    if (values.size() != count)
      throw Error("the accessors for " + name + " and POSITION differ in count");
    for (const dvec4& value : values) to.push_back(convert(value));
    return static_cast<std::uint32_t>(to.size() - count);
  }

  void addPrimitive(const tinygltf::Primitive& primitive, const glm::dmat4& matrix,
                    std::uint32_t spin) {
    const int mode = primitive.mode < 0 ? TINYGLTF_MODE_TRIANGLES : primitive.mode;
    leftOutLines |= mode < TINYGLTF_MODE_TRIANGLES;
    if (mode < TINYGLTF_MODE_TRIANGLES || !primitive.attributes.contains("POSITION")) return;
    if (primitive.material >= 0) itemOf(model.materials, primitive.material, "material");
    const auto material = static_cast<std::uint32_t>(
        primitive.material >= 0 ? primitive.material : model.materials.size());
    const std::size_t count =
        itemOf(model.accessors, primitive.attributes.at("POSITION"), "accessor").count;
    const dmat3 forNormals = transpose(inverse(dmat3(matrix)));
    const auto asUv = [](const dvec4& v) { return dvec2(v); };
    const Corner first{append(primitive, "POSITION", count, mesh.positions,
                              [&](const dvec4& v) { return dvec3(matrix * dvec4(dvec3(v), 1)); }),
                       append(primitive, "TEXCOORD_" + std::to_string(uses[material].baseUvSet),
                              count, mesh.uvs, asUv),
                       append(primitive, "NORMAL", count, mesh.normals, [&](const dvec4& v) {
                         return vec3(directionOf(forNormals * dvec3(v)));
                       })};
    std::uint32_t firstUv = first.uv;
    if (twoUvSets) {
      firstUv = append(primitive, "TEXCOORD_" + std::to_string(uses[material].emissionUvSet), count,
                       mesh.emissionUvs, asUv);
      firstUv = std::min(firstUv, first.uv);
      mesh.uvs.resize(std::max(mesh.uvs.size(), mesh.emissionUvs.size()));
      mesh.emissionUvs.resize(mesh.uvs.size());
    }
    if (primitive.attributes.contains("COLOR_0")) mesh.colours.resize(first.position, vec4(1));
    append(primitive, "COLOR_0", count, mesh.colours, [](const dvec4& v) { return vec4(v); });

    const std::vector<dvec4> indices =
        primitive.indices >= 0 ? readAccessor(model, primitive.indices) : std::vector<dvec4>();
    const auto cornerAt = [&](std::size_t i) {
      const double index = primitive.indices >= 0 ? indices[i].x : static_cast<double>(i);
      if (!(index >= 0 && index < static_cast<double>(count)))
        throw Error("accessor " + std::to_string(primitive.indices) + " has an index out of range");
      const auto from = [&](std::uint32_t start) {
        return start == kNone ? kNone : start + static_cast<std::uint32_t>(index);
      };
      return Corner{from(first.position), from(firstUv), from(first.normal)};
    };
    const std::size_t total = primitive.indices >= 0 ? indices.size() : count;
    if (mesh.faces.size() + total / 3 > limits::kPolygons)
      throw Error("past the limit of " + std::to_string(limits::kPolygons) + " polygons");
    const bool list = mode == TINYGLTF_MODE_TRIANGLES;
    const bool mirrored = determinant(dmat3(matrix)) < 0;
    std::vector<Corner> ring;
    for (std::size_t i = 0; i + 2 < total; i += list ? 3 : 1) {
      ring = {cornerAt(mode == TINYGLTF_MODE_TRIANGLE_FAN ? 0 : i), cornerAt(i + 1),
              cornerAt(i + 2)};
      for (; wholePolygons && list && i + 5 < total && ring.size() < limits::kFaceCorners &&
             cornerAt(i + 3).position == ring[0].position &&
             cornerAt(i + 4).position == ring.back().position;
           i += 3) {
        ring.push_back(cornerAt(i + 5));
      }
      if (mirrored != (mode == TINYGLTF_MODE_TRIANGLE_STRIP && i % 2 == 1))
        std::reverse(ring.begin() + 1, ring.end());
      mesh.addFace(ring, material, spin);
    }
  }

  void addCamera(const tinygltf::Camera& from, const glm::dmat4& matrix) {
    const dvec3 forward = -directionOf(matrix[2]);
    Camera camera{matrix[3], dvec3(matrix[3]) + forward, directionOf(matrix[1]),
                  glm::degrees(from.perspective.yfov)};
    if (from.type == "orthographic") {
      // There is always a divide, so parallel rays become a narrow view from far away.
      camera.fov = 1;
      camera.eye -= forward * from.orthographic.ymag / std::tan(glm::radians(0.5));
    }
    if (forward != dvec3(0) && length(camera.eye) < limits::kCoordinate && camera.fov > 0.001 &&
        camera.fov < 179)
      mesh.cameras.push_back({from.name, camera});
  }

  void addLamp(const tinygltf::Light& light, const glm::dmat4& matrix) {
    const Lamp::Kind kind = light.type == "directional"
                                ? Lamp::Kind::Sun
                                : (light.type == "spot" ? Lamp::Kind::Spot : Lamp::Kind::Point);
    mesh.lamps.push_back(
        {kind, matrix[3], -directionOf(matrix[2]), numbersOf(light.color, dvec4(1)),
         light.intensity, light.range > 0 ? light.range : kInfinity, light.spot.innerConeAngle,
         light.spot.outerConeAngle,
         static_cast<std::uint8_t>(
             std::clamp(indexOf(memberOf(memberOf(light.extras, "spanline"), "style")), 0, 11))});
  }

  void addNode(int number, glm::dmat4 matrix, std::uint32_t spin, int depth) {
    const tinygltf::Node& node = itemOf(model.nodes, number, "node");
    if (visited[number])
      throw Error("node " + std::to_string(number) + " is in a cycle, or has two parents");
    if (depth > limits::kNodeDepth)
      throw Error("the nodes are nested past the depth limit of " +
                  std::to_string(limits::kNodeDepth));
    visited[number] = true;
    listener.progress("reading nodes",
                      static_cast<double>(number) / static_cast<double>(model.nodes.size()));
    matrix *= matrixOf(node);
    if (const double speed =
            numbersOf(memberOf(memberOf(node.extras, "spanline"), "spin"), dvec4(0)).x;
        speed != 0 && std::abs(speed) < 1e6 && length(matrix[3]) < limits::kCoordinate) {
      spin = static_cast<std::uint32_t>(mesh.spins.size());
      mesh.spins.push_back({matrix[3], {0, 1, 0}, speed});
    }
    if (node.mesh >= 0) {
      // The specification has a skinned mesh ignore its node's place.
      for (const auto& primitive : itemOf(model.meshes, node.mesh, "mesh").primitives)
        addPrimitive(primitive, node.skin >= 0 ? glm::dmat4(1) : matrix, spin);
    }
    if (node.camera >= 0) addCamera(itemOf(model.cameras, node.camera, "camera"), matrix);
    if (const int light =
            indexOf(memberOf(memberOf(node.extensions, "KHR_lights_punctual"), "light"));
        light >= 0) {
      addLamp(itemOf(model.lights, light, "light"), matrix);
    }
    for (const int child : node.children) addNode(child, matrix, spin, depth + 1);
  }
};

}  // namespace

void readNodes(const tinygltf::Model& model, std::span<const MaterialUse> uses,
               const Listener& listener, Mesh& mesh) {
  std::vector<int> roots;
  if (model.scenes.empty()) {
    std::vector<bool> isChild(model.nodes.size());
    for (const tinygltf::Node& node : model.nodes) {
      for (const int child : node.children)
        isChild[&itemOf(model.nodes, child, "node") - model.nodes.data()] = true;
    }
    for (std::size_t i = 0; i < isChild.size(); ++i) {
      if (!isChild[i]) roots.push_back(static_cast<int>(i));
    }
  } else {
    roots = itemOf(model.scenes, std::max(model.defaultScene, 0), "scene").nodes;
  }
  NodeReader reader{model, uses, listener, mesh};
  for (const int root : roots) reader.addNode(root, glm::dmat4(1), kNone, 1);
  if (!mesh.colours.empty()) mesh.colours.resize(mesh.positions.size(), vec4(1));
  if (reader.leftOutLines) listener.warn("points and lines are left out");
}

}  // namespace spanline::gltf
