#pragma once

#include "scene/mesh.hpp"

namespace spanline {

/// For each face, whether it is two-sided and other faces cover its back. That is how a file gives
/// a leaf or a flag a different material on each side, so each must show only from its own front.
/// The two sides may have vertices of their own, and be cut into faces in different ways.
std::vector<bool> findBackToBackFaces(const Mesh& mesh);

}  // namespace spanline
