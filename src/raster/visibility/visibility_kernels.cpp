// Compiles the visibility code once for each instruction set.

#include <bit>
#include <climits>
#include <cstring>
#include <utility>

#include "geometry/clipping.hpp"
#include "raster/visibility/packed_polygons.hpp"
#include "raster/visibility/visibility_kernels.hpp"
#include "scene/limits.hpp"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "raster/visibility/visibility_kernels.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace spanline::HWY_NAMESPACE {
namespace {

// Each file builds on those above it.
// clang-format off
#include "raster/lanes-inl.hpp"
#include "raster/visibility/project-inl.hpp"
#include "raster/visibility/scan-inl.hpp"
#include "raster/visibility/tiles-inl.hpp"
#include "raster/visibility/depth-inl.hpp"
#include "raster/visibility/spans-inl.hpp"
#include "raster/visibility/classify-inl.hpp"
#include "raster/visibility/small-inl.hpp"
#include "raster/visibility/setup-inl.hpp"
// clang-format on

const VisibilityKernels* visibilityKernels() {
  static constexpr VisibilityKernels kKernels{findVisibleSpans, findTransparentSpans, writeDepth};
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
