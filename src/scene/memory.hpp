#pragma once

#include <string>
#include <vector>

#include "system/system.hpp"

namespace spanline {

/// Throws `Error` if the process plainly cannot have `bytes` more of memory for `purpose`. Asking
/// first matters because Linux grants memory that it lacks, and kills the process that then uses
/// it.
void requireMemory(double bytes, const std::string& purpose);

/// Reserves room in an array that may be megabytes long.
template <class Value, class Allocator>
void reserveLarge(std::vector<Value, Allocator>& array, std::size_t count) {
  array.reserve(count);
  preferLargePages(array.data(), count * sizeof(Value));
}

}  // namespace spanline
