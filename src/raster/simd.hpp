#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace spanline {

/// An instruction set that the kernels are compiled for.
struct SimdTarget {
  std::string name;
  std::size_t dispatchIndex;  ///< Its place in Highway's tables of functions.
};

/// Those that this processor can run: the best first, and "scalar" last.
const std::vector<SimdTarget>& simdTargets();

/// "auto" is the best. Throws `Error` for a name that this processor cannot run.
const SimdTarget& simdTargetNamed(const std::string& name);

}  // namespace spanline
