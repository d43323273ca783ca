// Compiles the visibility code once for each instruction set.

#include <bit>
#include <climits>
#include <utility>

#include "geometry/clipping.hpp"
#include "raster/band.hpp"
#include "raster/packed_polygons.hpp"
#include "raster/simd.hpp"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "raster/visibility_kernels.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace spanline::HWY_NAMESPACE {
namespace {

// Each file builds on those above it.
// clang-format off
#include "raster/lanes-inl.hpp"
#include "raster/project-inl.hpp"
#include "raster/scan-inl.hpp"
#include "raster/depth-inl.hpp"
#include "raster/runs-inl.hpp"
#include "raster/sift-inl.hpp"
#include "raster/setup-inl.hpp"
// clang-format on

const VisibilityKernels* visibilityKernels() {
  static constexpr VisibilityKernels kKernels{findVisibleRuns, findOverlayRuns};
  return &kKernels;
}

}  // namespace
}  // namespace spanline::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spanline {

HWY_EXPORT(visibilityKernels);

const VisibilityKernels& visibilityKernelsFor(const SimdTarget& target) {
  return *HWY_DISPATCH_TABLE(visibilityKernels)[target.dispatchIndex]();
}

}  // namespace spanline
#endif
