#pragma once

#include "raster/visibility/band.hpp"

namespace spanline {

/// The parts of visibility that are compiled for each instruction set.
struct VisibilityKernels {
  /// Scan converts the band's clusters, and finds the runs of the nearest opaque polygons.
  void (*findVisibleRuns)(const Frame& frame, const Culling& culling,
                          std::span<const int> packedPolygons, Band& band);
  /// Puts in `band.runs` the parts of an overlay that nothing hides.
  void (*findOverlayRuns)(const Band::Overlay& overlay, Band& band);
  /// Records that a cut-out polygon covers some of its runs.
  void (*writeDepth)(const DepthPlane&, std::span<const Run> covered, Band&);
};

struct SimdTarget;
const VisibilityKernels& visibilityKernelsFor(const SimdTarget& target);

}  // namespace spanline
