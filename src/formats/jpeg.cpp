#include "formats/jpeg.hpp"

namespace spanline {

std::vector<std::string_view> segmentsOfJpeg(std::string_view bytes) {
  constexpr unsigned kStartOfImage = 0xD8;
  constexpr unsigned kEndOfImage = 0xD9;
  constexpr unsigned kStartOfScan = 0xDA;
  const auto byteAt = [&](std::size_t at) -> unsigned {
    return at < bytes.size() ? static_cast<unsigned char>(bytes[at]) : 0;
  };
  // A marker is 0xFF and a code. Restart codes, 0xD0 to 0xD7, belong inside a scan.
  const auto nextMarker = [&](std::size_t at) {
    for (; (at = bytes.find('\xFF', at)) != std::string_view::npos; ++at) {
      const unsigned code = byteAt(at + 1);
      if (code >= 0xC0 && code != 0xFF && (code & 0xF8U) != 0xD0) return at;
    }
    return bytes.size();
  };

  std::vector<std::string_view> segments;
  for (std::size_t at = nextMarker(0); at < bytes.size();) {
    const unsigned code = byteAt(at + 1);
    const bool hasData = code != kStartOfImage && code != kEndOfImage;
    const std::size_t end = at + 2 + (hasData ? byteAt(at + 2) << 8U | byteAt(at + 3) : 0);
    const std::size_t next = nextMarker(end);
    segments.push_back(bytes.substr(at, (code == kStartOfScan ? next : end) - at));
    if (code == kEndOfImage) break;
    at = next;
  }
  return segments;
}

}  // namespace spanline
