// Highway 1.0.3 takes a dozen instructions to read a mask's bits in WebAssembly, which has one for
// that. This file is found before Highway's own, and adds the quick way. Like that header, it is
// included once for each instruction set.

#include_next <hwy/highway.h>

#if HWY_TARGET == HWY_WASM && HWY_MAJOR * 10000 + HWY_MINOR * 100 + HWY_PATCH < 10005 && \
    !defined(SPANLINE_WASM_MASK_BITS)
#define SPANLINE_WASM_MASK_BITS

HWY_BEFORE_NAMESPACE();
namespace hwy::HWY_NAMESPACE {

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
