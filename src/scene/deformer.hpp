#pragma once

#include "scene/instance.hpp"

namespace spanline {

/// Four floats that the compiler works on with one instruction.
using Float4 [[gnu::vector_size(16)]] = float;

/// Takes an instance's vertices to the world for one pose: it morphs them, and then moves each by a
/// weighted sum of its joints' matrices, which is called linear blend skinning. With `dvec4` it
/// places what is at rest, once and precisely. With `Float4` it is quick enough for every frame.
template <class Vector>
class Deformer {
 public:
  using Number = std::remove_cvref_t<decltype(Vector{}[0])>;

  struct Vertex {
    Vector position;
    Vector normal;  ///< Of unit length, or zero if there is none.
  };

  /// The positions will be measured from `origin`.
  void prepare(const Instance& instance, const Pose& pose, const dvec3& origin = dvec3(0)) {
    shape_ = instance.shape.get();
    const std::uint32_t spinner = pose.time() != 0 ? pose.spinnerOf(instance.node) : kNone;
    joints_.clear();
    for (const Joint& joint : instance.joints) {
      glm::dmat4 matrix = pose.matrixOf(joint.node) * joint.offset;
      if (spinner != kNone) matrix = pose.turnOf(spinner) * matrix;
      joints_.push_back({vectorOf(dvec3(matrix[0])), vectorOf(dvec3(matrix[1])),
                         vectorOf(dvec3(matrix[2])), vectorOf(dvec3(matrix[3]) - origin, 1)});
    }
    morphs_.clear();
    const std::vector<double>& weights = pose.weightsOf(instance.node);
    for (std::size_t i = 0; i < std::min(weights.size(), shape_->targets.size()); ++i) {
      if (weights[i] != 0)
        morphs_.push_back({&shape_->targets[i], static_cast<Number>(weights[i])});
    }
  }

  /// `index` is one of the shape's positions.
  [[gnu::always_inline]] Vertex place(std::uint32_t index) const {
    // Add the morph targets.
    const bool hasNormal = !shape_->normals.empty();
    Vector p = vectorOf(shape_->positions[index]);
    Vector n = hasNormal ? vectorOf(shape_->normals[index]) : Vector{};
    for (const auto& [target, weight] : morphs_) {
      if (!target->positions.empty()) p += weight * vectorOf(target->positions[index]);
      if (!target->normals.empty()) n += weight * vectorOf(target->normals[index]);
    }

    // The last element is the sum of the weights, which a file's rounding can leave short of 1.
    const Matrix m = matrixAt(index);
    const Vector position = ((m[0] * p[0] + m[1] * p[1]) + (m[2] * p[2] + m[3])) / m[3][3];
    if (!hasNormal) return {position, n};

    // A normal goes by the inverse transpose, whose columns are these over the determinant.
    const Vector first = crossOf(m[1], m[2]);
    n = first * n[0] + crossOf(m[2], m[0]) * n[1] + crossOf(m[0], m[1]) * n[2];
    const Number size = std::sqrt(dotOf(n, n));
    const bool hasDirection = size > 0 && size <= std::numeric_limits<Number>::max();
    return {position, hasDirection ? n / std::copysign(size, dotOf(first, m[0])) : Vector{}};
  }

  /// It is negative if the pose mirrors the shape, which turns its faces over.
  Number determinant() const {
    const Matrix m = matrixAt(0);
    return dotOf(m[0], crossOf(m[1], m[2]));
  }

 private:
  using Matrix = std::array<Vector, 4>;

  struct Morph {
    const MorphTarget* target;
    Number weight;
  };

  template <class Triple>
  static Vector vectorOf(const Triple& v, Number last = 0) {
    return Vector{static_cast<Number>(v.x), static_cast<Number>(v.y), static_cast<Number>(v.z),
                  last};
  }
  static Vector crossOf(const Vector& a, const Vector& b) {
    const auto rolled = [](const Vector& v) { return Vector{v[1], v[2], v[0], v[3]}; };
    return rolled(a * rolled(b) - rolled(a) * b);
  }
  static Number dotOf(const Vector& a, const Vector& b) {
    const Vector products = a * b;
    return products[0] + products[1] + products[2];
  }

  [[gnu::always_inline]] Matrix matrixAt(std::uint32_t index) const {
    if (shape_->influenceSets.empty()) return joints_[0];
    Matrix sum{};
    for (const std::vector<Influences>& set : shape_->influenceSets) {
      const Influences& influences = set[index];
      for (int k = 0; k < 4; ++k) {
        const Matrix& joint = joints_[influences.joints[k]];
        const Number weight = influences.weights[k];
        sum = {sum[0] + weight * joint[0], sum[1] + weight * joint[1], sum[2] + weight * joint[2],
               sum[3] + weight * joint[3]};
      }
    }
    return sum;
  }

  const Shape* shape_ = nullptr;
  std::vector<Matrix> joints_;
  std::vector<Morph> morphs_;  ///< The targets whose weight is not zero.
};

}  // namespace spanline
