// Takes the readings of probes that differ from pixel to pixel. The plain version is
// `Painter::probeAt` in shading/painter.cpp.
//
// Needs: lanes-inl.hpp, and `Doubles` with its helpers from small_polygons-inl.hpp.
// Provides: the kernels `measureDepth` and `measureError`.

HWY_FLATTEN void measureDepth(const dvec3& J, std::span<const Span> spans, std::uint32_t* out) {
  const Floats perPixel = broadcast(static_cast<float>(J.x));
  for (const Span span : spans) {
    const Floats first = broadcast(static_cast<float>(dot(J, span.centreOf(span.x0))));
    for (int i = 0; i < span.length(); i += kLanes)
      store(hn::BitCast(kU, first + toFloats(broadcast(i) + laneNumbers()) * perPixel), out + i);
    out += span.length();
  }
}

/// a, b and c are found in doubles, so that they show up even the rounding of the exact loop.
HWY_FLATTEN void measureError(Reading reading, const ErrorMeasure& measure,
                              std::span<const Span> spans, const Batch& batch, std::uint32_t* out) {
  constexpr hn::Rebind<float, decltype(kD)> kNarrow;
  constexpr hn::Rebind<std::uint32_t, decltype(kD)> kWords;
  const Gradients g = measure.exact;
  const glm::mat2 toTexels = measure.toTexels;
  const float* p = batch.p;
  const float* q = batch.q;
  const auto times = [&](float factor, auto v) HWY_ATTR { return hn::Set(kNarrow, factor) * v; };
  for (const Span span : spans) {
    const dvec3 D = span.centreOf(span.x0);
    const dvec3 first(dot(g.H, D), dot(g.I, D), dot(g.J, D));
    Doubles steps = hn::Iota(kD, 0);
    for (int i = 0; i < span.length();
         i += kDoubleLanes, steps = steps + broadcast(1.0 * kDoubleLanes)) {
      const Doubles a = broadcast(first.x) + steps * broadcast(g.H.x);
      const Doubles b = broadcast(first.y) + steps * broadcast(g.I.x);
      const Doubles c = broadcast(first.z) + steps * broadcast(g.J.x);

      // p − a/c is (pc − a)/c. Once that difference is taken, floats are enough for the rest.
      const auto overC = hn::Set(kNarrow, 1.0F) / hn::DemoteTo(kNarrow, c);
      const auto inP = hn::DemoteTo(kNarrow, loadDoubles(p + i) * c - a) * overC;
      const auto inQ = hn::DemoteTo(kNarrow, loadDoubles(q + i) * c - b) * overC;
      const auto s = times(toTexels[0].s, inP) + times(toTexels[1].s, inQ);
      const auto t = times(toTexels[0].t, inP) + times(toTexels[1].t, inQ);
      const auto squared = s * s + t * t;

      // A pixel that snapping put past the plane's horizon has no exact answer to differ from.
      const auto meaningful = hn::And(overC > hn::Zero(kNarrow), squared < hn::Set(kNarrow, 1e38F));
      const auto value =
          reading == Reading::SquaredError ? squared : (reading == Reading::ErrorS ? s : t);
      hn::StoreU(hn::BitCast(kWords, hn::IfThenElseZero(meaningful, value)), kWords, out + i);
    }
    p += span.length();
    q += span.length();
    out += span.length();
  }
}
