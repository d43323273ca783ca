#include "analysis/machine.hpp"

#include <algorithm>

namespace spanline {

MachineEstimate estimateForPentium(const FrameCounts& counts) {
  // Abrash gives the divide's cycles, and 7.5 a pixel for Quake's whole loop. The other three are
  // assumed. Two are chosen so that 16 pixels and their divide come to that:
  //     16 × 6.5 + 15 + 1 = 16 × 7.5
  constexpr double kDivide = 39;
  constexpr double kPixel = 6.5;
  constexpr double kAfterDivide = 15;
  constexpr double kSpanStart = 40;

  // A span's first divide has no pixels to hide behind. Each later one runs while the pixels before
  // it are drawn, for all but the cycle that starts it.
  const auto divides = static_cast<double>(counts.divides);
  const auto spans = static_cast<double>(counts.spans);
  const double drawing = kPixel * static_cast<double>(counts.mappedPixels);
  const double first = std::min(divides, spans);
  const double later = divides - first;
  return {.pixels = drawing,
          .setUp = kSpanStart * spans + kAfterDivide * divides,
          .waiting = kDivide * first + std::max(kDivide * later - drawing, later)};
}

}  // namespace spanline
