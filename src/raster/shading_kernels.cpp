// Compiles the loops over pixels once for each instruction set.

#include "raster/shading_kernels.hpp"

#include <bit>
#include <chrono>
#include <cstring>
#include <numeric>
#include <utility>

#include "raster/simd.hpp"
#include "raster/specks.hpp"
#include "scene/limits.hpp"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "raster/shading_kernels.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace spanline::HWY_NAMESPACE {
namespace {

// Each file builds on those above it.
// clang-format off
#include "raster/lanes-inl.hpp"
#include "raster/colour-inl.hpp"
#include "raster/filter-inl.hpp"
#include "raster/fetch-inl.hpp"
#include "raster/write-inl.hpp"
#include "raster/span_loop-inl.hpp"
#include "raster/specks-inl.hpp"
#include "raster/steps-inl.hpp"
// clang-format on

const ShadingKernels* shadingKernels() {
  static constexpr ShadingKernels kKernels{
      drawExact, drawPieces, drawColour, drawSolids, drawSpecks, divide, interpolate, lookAtSky,
      ripple,    sample,     applyLight, tint,       emit,       fog,    blend,       copyOut};
  return &kKernels;
}

}  // namespace
}  // namespace spanline::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spanline {

HWY_EXPORT(shadingKernels);

const ShadingKernels& shadingKernelsFor(const SimdTarget& target) {
  return *HWY_DISPATCH_TABLE(shadingKernels)[target.dispatchIndex]();
}

}  // namespace spanline
#endif
