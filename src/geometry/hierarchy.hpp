#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/vectors.hpp"

namespace spanline {

struct BoxedItem {
  Box box;
  std::uint32_t item;
};

/// A node of a bounding volume hierarchy. Node 0 is the root.
struct HierarchyNode {
  Box box;
  std::uint32_t first;  ///< A leaf's first item, or the first of a branch's two children.
  std::uint32_t count;  ///< A leaf's items; zero for a branch.
};

/// No hierarchy is deeper, so a walk can keep its stack in an array.
constexpr std::size_t kMaxHierarchyDepth = 96;

/// Reorders `items` so that each leaf's stand together. There must be at least one.
std::vector<HierarchyNode> buildHierarchy(std::span<BoxedItem> items, std::size_t leafSize);

}  // namespace spanline
