#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace spanline {

inline bool isJpeg(std::string_view bytes) {
  // Any marker may have more than one 0xFF before its code.
  const std::size_t code = bytes.find_first_not_of('\xFF');
  return code > 0 && code < bytes.size() && bytes[code] == '\xD8';
}

/// Each segment, from its marker to the end of its data; a scan's has its coded pixels too. Spare
/// bytes between them, which some cameras write, are left out. Throws `Error` for a Huffman table
/// that claims more codes than there can be, which stb_image would write past its arrays.
std::vector<std::string_view> segmentsOfJpeg(std::string_view bytes);

}  // namespace spanline
