// Highway 1.0.3 has no arithmetic on doubles for WebAssembly. This file is found before Highway's
// own, and adds the operations that small_polygons-inl.hpp uses. Like that header, it is included
// once for each instruction set.

#include_next <hwy/highway.h>

#if HWY_TARGET == HWY_WASM && HWY_MAJOR * 10000 + HWY_MINOR * 100 + HWY_PATCH < 10005 && \
    !defined(SPANLINE_WASM_DOUBLES)
#define SPANLINE_WASM_DOUBLES

HWY_BEFORE_NAMESPACE();
namespace hwy::HWY_NAMESPACE {

using F64x2 = Vec128<double>;

HWY_API F64x2 Set(Full128<double> /*tag*/, double value) {
  return {wasm_f64x2_splat(value)};
}
HWY_API F64x2 operator+(F64x2 a, F64x2 b) {
  return {wasm_f64x2_add(a.raw, b.raw)};
}
HWY_API F64x2 operator-(F64x2 a, F64x2 b) {
  return {wasm_f64x2_sub(a.raw, b.raw)};
}
HWY_API F64x2 operator*(F64x2 a, F64x2 b) {
  return {wasm_f64x2_mul(a.raw, b.raw)};
}
HWY_API F64x2 operator/(F64x2 a, F64x2 b) {
  return {wasm_f64x2_div(a.raw, b.raw)};
}
HWY_API F64x2 Min(F64x2 a, F64x2 b) {
  return {wasm_f64x2_pmin(b.raw, a.raw)};
}
HWY_API F64x2 Sqrt(F64x2 v) {
  return {wasm_f64x2_sqrt(v.raw)};
}
HWY_API F64x2 Floor(F64x2 v) {
  return {wasm_f64x2_floor(v.raw)};
}
HWY_API Mask128<double> operator==(F64x2 a, F64x2 b) {
  return {wasm_f64x2_eq(a.raw, b.raw)};
}
HWY_API Mask128<double> operator>(F64x2 a, F64x2 b) {
  return {wasm_f64x2_gt(a.raw, b.raw)};
}
HWY_API F64x2 PromoteTo(Full128<double> /*tag*/, Vec64<float> v) {
  return {wasm_f64x2_promote_low_f32x4(v.raw)};
}
HWY_API Vec64<float> DemoteTo(Full64<float> /*tag*/, F64x2 v) {
  return {wasm_f32x4_demote_f64x2_zero(v.raw)};
}

// WebAssembly has one instruction for this, where Highway's own version takes a dozen.
HWY_API size_t StoreMaskBits(Full128<int32_t> /*tag*/, Mask128<int32_t> mask, uint8_t* bits) {
  *bits = wasm_i32x4_bitmask(mask.raw);
  return 1;
}
HWY_API size_t StoreMaskBits(Full128<uint32_t> /*tag*/, Mask128<uint32_t> mask, uint8_t* bits) {
  return StoreMaskBits(Full128<int32_t>(), RebindMask(Full128<int32_t>(), mask), bits);
}
HWY_API size_t StoreMaskBits(Full128<float> /*tag*/, Mask128<float> mask, uint8_t* bits) {
  return StoreMaskBits(Full128<int32_t>(), RebindMask(Full128<int32_t>(), mask), bits);
}

}  // namespace hwy::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
