#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace spanline {

inline bool isJpeg(std::string_view bytes) {
  return bytes.starts_with("\xFF\xD8");
}

/// Each segment, from its marker to the end of its data; a scan's has its coded pixels too. Spare
/// bytes between them, which some cameras write, are left out.
std::vector<std::string_view> segmentsOfJpeg(std::string_view bytes);

}  // namespace spanline
