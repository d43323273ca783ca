#pragma once

#include <string>

namespace spanline {

/// Throws `Error` if the process plainly cannot have `bytes` more of memory for `purpose`. Asking
/// first matters because Linux grants memory that it lacks, and kills the process that then uses
/// it.
void requireMemory(double bytes, const std::string& purpose);

}  // namespace spanline
