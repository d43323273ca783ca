// Sets up and shades a batch of small polygons. The maths is that of textbook/gradients.cpp and
// textbook/exact.cpp, with a polygon in each lane for the set-up and a pixel in each for the rest.
//
// Needs: lanes-inl.hpp, `scaled` and `toSrgb` from colour-inl.hpp, `Coordinates` from wrap-inl.hpp,
// `withTexture` and `parityOf` from filter-inl.hpp, `fetchInPlace` from fetch-inl.hpp,
// `applyLight` from batch_steps-inl.hpp, shading/mip_steps-inl.hpp, and small_polygon_batch.hpp.
// Provides: the kernel `drawSmallPolygons`.

constexpr hn::CappedTag<double, 8> kD;
using Doubles = hn::Vec<decltype(kD)>;
constexpr int kDoubleLanes = static_cast<int>(hn::MaxLanes(kD));

HWY_INLINE Doubles broadcast(double v) {
  return hn::Set(kD, v);
}
template <class T>
HWY_INLINE Doubles loadDoubles(const T* from) {
  if constexpr (std::is_same_v<T, double>)
    return hn::LoadU(kD, from);
  else
    return hn::PromoteTo(kD, hn::LoadU(hn::Rebind<T, decltype(kD)>(), from));
}
HWY_INLINE void store(Doubles v, float* to) {
  const hn::Rebind<float, decltype(kD)> narrow;
  hn::StoreU(hn::DemoteTo(narrow, v), narrow, to);
}

/// A 3-vector in each lane.
struct Triples {
  Doubles x, y, z;
};
HWY_INLINE Triples broadcast(const dvec3& v) {
  return {broadcast(v.x), broadcast(v.y), broadcast(v.z)};
}
HWY_INLINE Triples minus(const Triples& a, const Triples& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
/// This is not `HWY_INLINE`, which would forbid the call from `crossProductsOf`, as that is
/// compiled for no particular instruction set.
inline Triples cross(const Triples& a, const Triples& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
HWY_INLINE Triples times(const dmat3& m, const Triples& v) {
  const auto row = [&](int i) HWY_ATTR {
    return broadcast(m[0][i]) * v.x + broadcast(m[1][i]) * v.y + broadcast(m[2][i]) * v.z;
  };
  return {row(0), row(1), row(2)};
}

/// Each polygon's gradients, measured from its first pixel so that floats are precise enough. At an
/// offset of d pixels from there, c = 1 + J·d, and a channel's value is first + (G·d) / c.
struct BatchGradients {
  using Values = SmallPolygonBatch::PerPolygon<float>;
  /// One interpolated value: what it is at the first pixel, and its gradient G.
  struct Channel {
    Values first, Gx, Gy;
  };
  Values Jx, Jy;
  std::array<Channel, SmallPolygonBatch::ChannelCount> channels;
  /// Squared texel steps per pixel, along the lines of constant depth and across them, which choose
  /// the mip level.
  Values alongSquared, acrossSquared;
};

using LaneSlopes = Slopes<Doubles>;

/// Finds the texel steps that choose mip levels, as `MipRule`'s constructor does. `s` and `t` are
/// slopes of normalised UV, and `centre` is the screen's centre, measured from the first pixel.
HWY_INLINE void setUpMips(const Texture& texture, const LaneSlopes& s, const LaneSlopes& t,
                          const LaneSlopes& J, const LaneSlopes& centre, BatchGradients& out,
                          int at) {
  // Find the screen direction in which c grows. For a polygon that faces the eye, any will do.
  const Doubles slope = hn::Sqrt(J.x * J.x + J.y * J.y);
  const auto faceOn = slope == broadcast(0.0);
  const Doubles perSlope = hn::IfThenZeroElse(faceOn, broadcast(1.0) / slope);
  const LaneSlopes nearer{J.x * perSlope, hn::IfThenElse(faceOn, broadcast(1.0), J.y * perSlope)};
  const Doubles c = broadcast(1.0) + J.x * centre.x + J.y * centre.y;

  // Sum the squares of the steps in s and in t, in texels.
  Doubles along = broadcast(0.0);
  Doubles across = broadcast(0.0);
  const auto add = [&](const LaneSlopes& G, double size) HWY_ATTR {
    const MipSteps<Doubles> steps =
        mipStepsOf(G, nearer, slope, G.x * centre.x + G.y * centre.y, c);
    const Doubles first = steps.along * broadcast(size);
    const Doubles second = steps.across * broadcast(size);
    along = along + first * first;
    across = across + second * second;
  };
  add(s, texture.width());
  add(t, texture.height());

  // The cap keeps the results finite as floats.
  store(hn::Min(along, broadcast(1e30)), &out.alongSquared[at]);
  store(hn::Min(across, broadcast(1e30)), &out.acrossSquared[at]);
}

/// Finds the gradients of a vector of polygons, from the batch's polygon `at`.
HWY_INLINE void setUpSmallPolygons(const Frame& frame, const SmallPolygonBatch& batch,
                                   BatchGradients& out, int at) {
  // Find H, I and J. Two edges stand in for S and T, so a/c and b/c are the barycentric β and γ.
  const auto corner = [&](int k) HWY_ATTR {
    return Triples{loadDoubles(&batch.positions[0][k][at]), loadDoubles(&batch.positions[1][k][at]),
                   loadDoubles(&batch.positions[2][k][at])};
  };
  const dmat3& toPixels = frame.projection.toPixels();
  const Triples fromEye = minus(corner(0), broadcast(frame.projection.eye() - frame.scene.origin));
  const Triples P = minus(times(toPixels, fromEye), broadcast(-frame.projection.eyeInPixels()));
  const Triples S = times(toPixels, minus(corner(1), corner(0)));
  const Triples T = times(toPixels, minus(corner(2), corner(0)));
  const auto [H, I, J] = crossProductsOf(P, S, T);

  // Unpack the centre of each polygon's first pixel.
  const hn::Rebind<int, decltype(kD)> whole;
  const auto pixel = hn::LoadU(whole, &batch.firstPixel[at]);
  const Doubles x =
      hn::PromoteTo(kD, pixel & hn::Set(whole, SmallPolygonBatch::kColumnMask)) + broadcast(0.5);
  const Doubles y = hn::PromoteTo(kD, hn::ShiftRight<SmallPolygonBatch::kRowShift>(pixel) &
                                          hn::Set(whole, SmallPolygonBatch::kRowMask)) +
                    broadcast(batch.top + 0.5);

  // Find β and γ there, and their slopes by the quotient rule, with c scaled to be 1 at that pixel.
  const Doubles c = J.x * x + J.y * y + J.z;
  // Snapping can give a pixel to a polygon that is seen edge on. It gets its first corner's values.
  const auto inFront = c * (J.x * P.x + J.y * P.y + J.z * P.z) > broadcast(0.0);
  const Doubles overC = hn::IfThenElseZero(inFront, broadcast(1.0) / c);
  const Doubles beta = (H.x * x + H.y * y + H.z) * overC;
  const Doubles gamma = (I.x * x + I.y * y + I.z) * overC;
  const LaneSlopes ofC{J.x * overC, J.y * overC};
  const LaneSlopes ofBeta{(H.x - beta * J.x) * overC, (H.y - beta * J.y) * overC};
  const LaneSlopes ofGamma{(I.x - gamma * J.x) * overC, (I.y - gamma * J.y) * overC};
  store(ofC.x, &out.Jx[at]);
  store(ofC.y, &out.Jy[at]);

  // A value at the corners is v0 + β (v1 − v0) + γ (v2 − v0) in between, and so has a gradient too.
  const auto given = [&](int channel) HWY_ATTR {
    const auto& values = batch.values[channel];
    return Triples{loadDoubles(&values[0][at]), loadDoubles(&values[1][at]),
                   loadDoubles(&values[2][at])};
  };
  const auto setUpChannel = [&](int channel, const Triples& atCorners,
                                bool wraps = false) HWY_ATTR {
    const Doubles v0 = atCorners.x;
    const Doubles d1 = atCorners.y - v0;
    const Doubles d2 = atCorners.z - v0;
    const LaneSlopes G{d1 * ofBeta.x + d2 * ofGamma.x, d1 * ofBeta.y + d2 * ofGamma.y};
    Doubles first = v0 + d1 * beta + d2 * gamma;
    // Move a UV near to zero, where floats are precise. Whole pairs of repeats leave even a
    // mirrored texture unchanged.
    if (wraps) first = first - broadcast(2.0) * hn::Floor(first * broadcast(0.5) + broadcast(0.5));
    store(first, &out.channels[channel].first[at]);
    store(G.x, &out.channels[channel].Gx[at]);
    store(G.y, &out.channels[channel].Gy[at]);
    return G;
  };

  // Set up the texture coordinates and the choice of mip level.
  if (batch.texture != nullptr) {
    const auto normalisedUv = [&](int axis) HWY_ATTR {
      const glm::dmat3x2& m = batch.map->transform;
      const auto one = [&](Doubles u, Doubles v) HWY_ATTR {
        return broadcast(m[0][axis]) * u + broadcast(m[1][axis]) * v + broadcast(m[2][axis]);
      };
      const Triples u = given(SmallPolygonBatch::U);
      const Triples v = given(SmallPolygonBatch::V);
      return Triples{one(u.x, v.x), one(u.y, v.y), one(u.z, v.z)};
    };
    const LaneSlopes s =
        setUpChannel(SmallPolygonBatch::U, normalisedUv(0), batch.map->wrapS != Wrap::Clamp);
    const LaneSlopes t =
        setUpChannel(SmallPolygonBatch::V, normalisedUv(1), batch.map->wrapT != Wrap::Clamp);
    setUpMips(*batch.texture, s, t, ofC,
              {broadcast(frame.target.width / 2.0) - x, broadcast(frame.target.height / 2.0) - y},
              out, at);
  }

  // Set up Gouraud shading, the vertex colours and a grid's light.
  if (batch.shaded) setUpChannel(SmallPolygonBatch::Light, given(SmallPolygonBatch::Light));
  for (int channel = SmallPolygonBatch::Red;
       channel <= SmallPolygonBatch::Blue && batch.hasVertexColours; ++channel)
    setUpChannel(channel, given(channel));
  for (int channel = SmallPolygonBatch::GridRed;
       channel <= SmallPolygonBatch::GridBlue && batch.hasGridLight; ++channel)
    setUpChannel(channel, given(channel));
}

/// A vector of the batch's pixels, each of which has its own polygon's gradients.
class BatchPixels {
 public:
  HWY_INLINE BatchPixels(const SmallPolygonBatch& batch, const BatchGradients& gradients, int at)
      : gradients_(gradients), first_(batch.pixels[at] >> SmallPolygonBatch::kPolygonShift) {
    const Ints pixel = load(&batch.pixels[at]);
    // Every polygon has a pixel, so a vector of pixels belongs to at most a vector of consecutive
    // polygons. One load and a shuffle then give each lane its own polygon's value.
    lanes_ = hn::ShiftRight<SmallPolygonBatch::kPolygonShift>(pixel) - broadcast(first_);
    const Ints anchor =
        hn::TableLookupLanes(load(&batch.firstPixel[first_]), hn::IndicesFromVec(kI, lanes_));
    const Ints row = hn::ShiftRight<SmallPolygonBatch::kRowShift>(pixel);
    dx_ = toFloats((pixel & broadcast(SmallPolygonBatch::kColumnMask)) -
                   (anchor & broadcast(SmallPolygonBatch::kColumnMask)));
    dy_ = toFloats(row - hn::ShiftRight<SmallPolygonBatch::kRowShift>(anchor));

    // This is the perspective divide. Snapping can put a pixel past the horizon, so c is kept above
    // zero.
    overC_ = broadcast(1.0F) / hn::Max(broadcast(1.0F) + ofOwnPolygon(gradients.Jx) * dx_ +
                                           ofOwnPolygon(gradients.Jy) * dy_,
                                       broadcast(1e-3F));
  }

  /// A channel's perspective-correct value at each pixel.
  HWY_INLINE Floats value(int channel) const {
    const BatchGradients::Channel& g = gradients_.channels[channel];
    return ofOwnPolygon(g.first) + (ofOwnPolygon(g.Gx) * dx_ + ofOwnPolygon(g.Gy) * dy_) * overC_;
  }

  /// Each pixel's mip level, by the rule of `MipRule::levelAt`. Squared steps save a square root.
  HWY_INLINE Ints level(int last) const {
    const Floats square = overC_ * overC_;
    const Floats texels = hn::Max(ofOwnPolygon(gradients_.alongSquared),
                                  ofOwnPolygon(gradients_.acrossSquared) * square) *
                          square;
    // A float's exponent is its log₂ rounded down. Adding 1 and halving undoes the square, and
    // rounds to the nearest level.
    const Ints exponent = hn::ShiftRight<23>(hn::BitCast(kI, texels)) - broadcast(127);
    return clamped(hn::ShiftRight<1>(exponent + broadcast(1)), broadcast(0), broadcast(last));
  }

 private:
  /// Gives each lane the value that belongs to its pixel's polygon.
  HWY_INLINE Floats ofOwnPolygon(const BatchGradients::Values& values) const {
    return hn::TableLookupLanes(load(&values[first_]), hn::IndicesFromVec(kF, lanes_));
  }

  const BatchGradients& gradients_;
  int first_;   ///< The polygon of the first lane's pixel.
  Ints lanes_;  ///< Each lane's polygon, counted from `first_`.
  Floats dx_;
  Floats dy_;
  Floats overC_;
};

/// Each pixel's normalised UV and mip level.
struct BatchPoints {
  SmallPolygonBatch::PerPixel<float> s, t;
  SmallPolygonBatch::PerPixel<int> level;
};

/// Finds the texel offsets for a vector of pixels, counted from the start of mip level 0. With the
/// bilinear filter it returns the filtered colours instead.
template <class TexelSampler>
HWY_INLINE Pixels locateBatchTexels(const SmallPolygonBatch& batch, const Texture& texture,
                                    const BatchPoints& points, int first) {
  const Floats s = load(&points.s[first]);
  const Floats t = load(&points.t[first]);
  const Ints level = load(&points.level[first]);
  const Ints pixel = load(&batch.pixels[first]);
  const Ints parity =
      parityOf(pixel, hn::ShiftRight<SmallPolygonBatch::kRowShift>(pixel) + broadcast(batch.top));

  // Take one turn for each mip level among the lanes. Mostly there is just one.
  Pixels offsetsOrColours = broadcast(0U);
  for (unsigned remaining = (1U << kLanes) - 1; remaining != 0;) {
    const int index = points.level[first + std::countr_zero(remaining)];
    const TexelGrid& grid = texture.level(index);
    const Coordinates at{s * broadcast(static_cast<float>(grid.width)),
                         t * broadcast(static_cast<float>(grid.height))};
    const TexelSampler texels({grid, {}, batch.map->wrapS, batch.map->wrapT});
    const auto found = texels.locate(at, parity);
    const auto here = level == broadcast(index);
    if constexpr (TexelSampler::kMixes) {
      offsetsOrColours =
          hn::IfThenElse(hn::RebindMask(kU, here), texels.read(found), offsetsOrColours);
    } else {
      const auto offset = static_cast<Pixel>(grid.texels - texture.level(0).texels);
      offsetsOrColours =
          hn::IfThenElse(hn::RebindMask(kU, here), found + broadcast(offset), offsetsOrColours);
    }
    remaining &= ~bitsOf(kI, here);
  }
  return offsetsOrColours;
}

HWY_NOINLINE HWY_FLATTEN void sampleBatch(const SmallPolygonBatch& batch, const Texture& texture,
                                          Filter filter, const BatchPoints& points, Pixel* out) {
  withTexture({texture.level(0), {}, batch.map->wrapS, batch.map->wrapT, filter},
              [&]<class TexelSampler>(const TexelSampler&) HWY_ATTR {
                for (int at = 0; at < batch.pixelCount; at += kLanes)
                  store(locateBatchTexels<TexelSampler>(batch, texture, points, at), out + at);
                if constexpr (!TexelSampler::kMixes)
                  fetchInPlace(texture.level(0).texels, out, batch.pixelCount);
              });
}

HWY_FLATTEN void drawSmallPolygons(const Frame& frame, const SmallPolygonBatch& batch) {
  // Set up the gradients, a polygon to a lane.
  BatchGradients gradients;
  for (int at = 0; at < batch.polygonCount; at += kDoubleLanes)
    setUpSmallPolygons(frame, batch, gradients, at);

  // This writes a word for each pixel to its place in the framebuffer, or in a plane of probes.
  const auto scatter = [&](const auto& words, const Framebuffer& target) HWY_ATTR {
    Pixel* const top = target.row(batch.top);
    const std::ptrdiff_t stride = target.stride;
    for (int i = 0, count = batch.pixelCount; i < count; ++i) {
      const int pixel = batch.pixels[i];
      top[(pixel >> SmallPolygonBatch::kRowShift & SmallPolygonBatch::kRowMask) * stride +
          (pixel & SmallPolygonBatch::kColumnMask)] = words[i];
    }
  };

  // Find each pixel's UV and mip level, and sample the texture there.
  SmallPolygonBatch::PerPixel<Pixel> colours;
  SmallPolygonBatch::PerPixel<Pixel> glow;
  if (batch.texture == nullptr) {
    std::fill_n(colours.begin(), batch.pixelCount + kLanes, kWhite);
  } else {
    const int lastLevel = frame.settings.mipmaps ? batch.texture->levelCount() - 1 : 0;
    BatchPoints points;
    for (int at = 0; at < batch.pixelCount; at += kLanes) {
      const BatchPixels pixels(batch, gradients, at);
      store(pixels.value(SmallPolygonBatch::U), &points.s[at]);
      store(pixels.value(SmallPolygonBatch::V), &points.t[at]);
      store(pixels.level(lastLevel), &points.level[at]);
    }
    if (batch.probesLevels) scatter(points.level, frame.probes->plane(Reading::Level));
    sampleBatch(batch, *batch.texture, frame.settings.filter, points, colours.data());
    if (batch.fullbright != nullptr)
      sampleBatch(batch, *batch.fullbright, frame.settings.filter, points, glow.data());
  }

  // Multiply by the material's colour, the vertex colours and Gouraud shading.
  const bool tinted = batch.shaded || batch.hasVertexColours || batch.colour != vec3(1);
  for (int at = 0; at < batch.pixelCount && tinted; at += kLanes) {
    const BatchPixels pixels(batch, gradients, at);
    const Floats light = batch.shaded ? pixels.value(SmallPolygonBatch::Light) : broadcast(1.0F);
    const auto factor = [&](int k) HWY_ATTR {
      const Floats value = batch.hasVertexColours ? broadcast(batch.colour[k]) *
                                                        pixels.value(SmallPolygonBatch::Red + k)
                                                  : broadcast(batch.colour[k]);
      return (batch.linear ? toSrgb(value) : value) * light;
    };
    store(scaled(load(&colours[at]), factor(0), factor(1), factor(2), broadcast(1.0F)),
          &colours[at]);
  }

  // Multiply by the light of a grid.
  if (batch.hasGridLight) {
    SmallPolygonBatch::PerPixel<Pixel> light;
    for (int at = 0; at < batch.pixelCount; at += kLanes) {
      const BatchPixels pixels(batch, gradients, at);
      store(scaled(broadcast(kPlainLight), pixels.value(SmallPolygonBatch::GridRed),
                   pixels.value(SmallPolygonBatch::GridGreen),
                   pixels.value(SmallPolygonBatch::GridBlue), broadcast(1.0F)),
            &light[at]);
    }
    applyLight(colours.data(), batch.fullbright != nullptr ? glow.data() : nullptr, light.data(),
               light.data(), 0, batch.pixelCount, colours.data());
  }
  scatter(colours, frame.target);
}
