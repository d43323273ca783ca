// The same maths as the span loop's, for many small polygons at once.

constexpr hn::CappedTag<double, 8> kD;
using Doubles = hn::Vec<decltype(kD)>;
constexpr int kDoubleLanes = static_cast<int>(hn::MaxLanes(kD));

HWY_INLINE Doubles all(double v) {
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
HWY_INLINE Triples minus(const Triples& a, const Triples& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
HWY_INLINE Triples crossOf(const Triples& a, const Triples& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
HWY_INLINE Triples times(const dmat3& m, const Triples& v) {
  const auto row = [&](int i) HWY_ATTR {
    return all(m[0][i]) * v.x + all(m[1][i]) * v.y + all(m[2][i]) * v.z;
  };
  return {row(0), row(1), row(2)};
}

/// At d pixels from a polygon's first, c = 1 + J·d, and a channel is first + (G·d) / c.
struct SpeckGradients {
  using Values = Specks::PerPolygon<float>;
  struct Channel {
    Values first, Gx, Gy;
  };
  Values Jx, Jy;
  std::array<Channel, Specks::ChannelCount> channels;
  Values along, across;  ///< The squares of `MipRule`'s.
};

/// The part of a gradient that changes across the screen.
struct Slopes {
  Doubles x, y;
};

/// `MipRule`'s constructor, for s and t in repeats. `centre` is the screen's, from the first pixel.
HWY_INLINE void setUpMips(const Texture& texture, const Slopes& s, const Slopes& t, const Slopes& J,
                          const Slopes& centre, SpeckGradients& out, int at) {
  const Doubles slope = hn::Sqrt(J.x * J.x + J.y * J.y);
  const auto faceOn = slope == all(0.0);
  const Doubles perSlope = hn::IfThenZeroElse(faceOn, all(1.0) / slope);
  const Slopes way{J.x * perSlope, hn::IfThenElse(faceOn, all(1.0), J.y * perSlope)};
  const Doubles c = all(1.0) + J.x * centre.x + J.y * centre.y;
  Doubles along = all(0.0);
  Doubles across = all(0.0);
  const auto add = [&](const Slopes& G, double size) HWY_ATTR {
    const Doubles first = (G.x * way.y - G.y * way.x) * all(size);
    const Doubles second =
        (c * (G.x * way.x + G.y * way.y) - slope * (G.x * centre.x + G.y * centre.y)) * all(size);
    along = along + first * first;
    across = across + second * second;
  };
  add(s, texture.width());
  add(t, texture.height());
  store(hn::Min(along, all(1e30)), &out.along[at]);
  store(hn::Min(across, all(1e30)), &out.across[at]);
}

HWY_INLINE void setUpSpecks(const Frame& frame, const Specks& specks, SpeckGradients& out, int at) {
  const auto corner = [&](int k) HWY_ATTR {
    return Triples{loadDoubles(&specks.positions[0][k][at]),
                   loadDoubles(&specks.positions[1][k][at]),
                   loadDoubles(&specks.positions[2][k][at])};
  };
  const dmat3& toPixels = frame.projection.toPixels();
  const dvec3 eye = frame.projection.eye() - frame.scene.origin;
  const Triples P = times(toPixels, minus(corner(0), {all(eye.x), all(eye.y), all(eye.z)}));
  const Triples S = times(toPixels, minus(corner(1), corner(0)));
  const Triples T = times(toPixels, minus(corner(2), corner(0)));
  const Triples H = crossOf(T, P);
  const Triples I = crossOf(P, S);
  const Triples J = crossOf(S, T);

  const hn::Rebind<int, decltype(kD)> whole;
  const auto pixel = hn::LoadU(whole, &specks.firstPixel[at]);
  const Doubles x = hn::PromoteTo(kD, pixel & hn::Set(whole, Specks::kColumnMask)) + all(0.5);
  const Doubles y = hn::PromoteTo(kD, hn::ShiftRight<Specks::kRowShift>(pixel) &
                                          hn::Set(whole, Specks::kRowMask)) +
                    all(specks.top + 0.5);
  const Doubles c = J.x * x + J.y * y + J.z;
  // Snapping can give a pixel to a polygon that is seen edge on. It gets its first corner's values.
  const auto inFront = c * (J.x * P.x + J.y * P.y + J.z * P.z) > all(0.0);
  const Doubles overC = hn::IfThenElseZero(inFront, all(1.0) / c);
  const Doubles beta = (H.x * x + H.y * y + H.z) * overC;
  const Doubles gamma = (I.x * x + I.y * y + I.z) * overC;
  const Slopes ofC{J.x * overC, J.y * overC};
  const Slopes ofBeta{(H.x - beta * J.x) * overC, (H.y - beta * J.y) * overC};
  const Slopes ofGamma{(I.x - gamma * J.x) * overC, (I.y - gamma * J.y) * overC};
  store(ofC.x, &out.Jx[at]);
  store(ofC.y, &out.Jy[at]);

  const auto given = [&](int channel) HWY_ATTR {
    const auto& values = specks.values[channel];
    return Triples{loadDoubles(&values[0][at]), loadDoubles(&values[1][at]),
                   loadDoubles(&values[2][at])};
  };
  const auto carry = [&](int channel, const Triples& atCorners, bool repeats = false) HWY_ATTR {
    const Doubles v0 = atCorners.x;
    const Doubles d1 = atCorners.y - v0;
    const Doubles d2 = atCorners.z - v0;
    const Slopes G{d1 * ofBeta.x + d2 * ofGamma.x, d1 * ofBeta.y + d2 * ofGamma.y};
    Doubles first = v0 + d1 * beta + d2 * gamma;
    // Near zero for the floats' sake, by pairs of repeats, which suits a mirrored texture too.
    if (repeats) first = first - all(2.0) * hn::Floor(first * all(0.5) + all(0.5));
    store(first, &out.channels[channel].first[at]);
    store(G.x, &out.channels[channel].Gx[at]);
    store(G.y, &out.channels[channel].Gy[at]);
    return G;
  };
  if (specks.texture != nullptr) {
    const auto inRepeats = [&](int axis) HWY_ATTR {
      const glm::dmat3x2& m = specks.map->transform;
      const auto one = [&](Doubles u, Doubles v) HWY_ATTR {
        return all(m[0][axis]) * u + all(m[1][axis]) * v + all(m[2][axis]);
      };
      const Triples u = given(Specks::U);
      const Triples v = given(Specks::V);
      return Triples{one(u.x, v.x), one(u.y, v.y), one(u.z, v.z)};
    };
    const Slopes s = carry(Specks::U, inRepeats(0), specks.map->wrapS != Wrap::Clamp);
    const Slopes t = carry(Specks::V, inRepeats(1), specks.map->wrapT != Wrap::Clamp);
    setUpMips(*specks.texture, s, t, ofC,
              {all(frame.target.width / 2.0) - x, all(frame.target.height / 2.0) - y}, out, at);
  }
  if (specks.shaded) carry(Specks::Light, given(Specks::Light));
  for (int channel = Specks::Red; channel <= Specks::Blue && specks.varies; ++channel)
    carry(channel, given(channel));
}

/// A vector of the batch's pixels, each of which has its own polygon's gradients.
class SpeckPixels {
 public:
  HWY_INLINE SpeckPixels(const Specks& specks, const SpeckGradients& gradients, int at)
      : gradients_(gradients), first_(specks.pixels[at] >> Specks::kPolygonShift) {
    const Ints pixel = load(&specks.pixels[at]);
    // Each polygon has a pixel, so those of a vector belong to the next few.
    lanes_ = hn::ShiftRight<Specks::kPolygonShift>(pixel) - all(first_);
    const Ints anchor =
        hn::TableLookupLanes(load(&specks.firstPixel[first_]), hn::IndicesFromVec(kI, lanes_));
    const Ints row = hn::ShiftRight<Specks::kRowShift>(pixel);
    dx_ = toFloats((pixel & all(Specks::kColumnMask)) - (anchor & all(Specks::kColumnMask)));
    dy_ = toFloats(row - hn::ShiftRight<Specks::kRowShift>(anchor));
    overC_ = all(1.0F) /
             hn::Max(all(1.0F) + own(gradients.Jx) * dx_ + own(gradients.Jy) * dy_, all(1e-3F));
  }

  HWY_INLINE Floats value(int channel) const {
    const SpeckGradients::Channel& g = gradients_.channels[channel];
    return own(g.first) + (own(g.Gx) * dx_ + own(g.Gy) * dy_) * overC_;
  }

  /// `MipRule::levelAt`, in squares.
  HWY_INLINE Ints level(int last) const {
    const Floats square = overC_ * overC_;
    const Floats texels = hn::Max(own(gradients_.along), own(gradients_.across) * square) * square;
    const Ints exponent = hn::ShiftRight<23>(hn::BitCast(kI, texels)) - all(127);
    return clamped(hn::ShiftRight<1>(exponent + all(1)), all(0), all(last));
  }

 private:
  HWY_INLINE Floats own(const SpeckGradients::Values& values) const {
    return hn::TableLookupLanes(load(&values[first_]), hn::IndicesFromVec(kF, lanes_));
  }

  const SpeckGradients& gradients_;
  int first_;
  Ints lanes_;
  Floats dx_;
  Floats dy_;
  Floats overC_;
};

/// Each pixel's place on the texture, in repeats, and its mip level.
struct SpeckPoints {
  Specks::PerPixel<float> s, t;
  Specks::PerPixel<int> level;
};

/// Places counted from the first mip level's; or colours, if the filter mixes. A vector mostly has
/// just one level.
template <class Texels>
HWY_INLINE Pixels locateSpecks(const Specks& specks, const SpeckPoints& points, int first) {
  const Floats s = load(&points.s[first]);
  const Floats t = load(&points.t[first]);
  const Ints level = load(&points.level[first]);
  const Ints pixel = load(&specks.pixels[first]);
  const Ints parity = parityOf(pixel, hn::ShiftRight<Specks::kRowShift>(pixel) + all(specks.top));
  Pixels places = all(0U);
  for (unsigned left = (1U << kLanes) - 1; left != 0;) {
    const int index = points.level[first + std::countr_zero(left)];
    const TexelGrid& grid = specks.texture->level(index);
    const Coordinates at{s * all(static_cast<float>(grid.width)),
                         t * all(static_cast<float>(grid.height))};
    const Texels texels({grid, {}, specks.map->wrapS, specks.map->wrapT});
    const auto found = texels.locate(at, parity);
    const auto here = level == all(index);
    if constexpr (Texels::kMixes) {
      places = hn::IfThenElse(hn::RebindMask(kU, here), texels.read(found), places);
    } else {
      const auto offset = static_cast<Pixel>(grid.texels - specks.texture->level(0).texels);
      places = hn::IfThenElse(hn::RebindMask(kU, here), found + all(offset), places);
    }
    left &= ~bitsOf(kI, here);
  }
  return places;
}

HWY_FLATTEN void drawSpecks(const Frame& frame, const Specks& specks) {
  SpeckGradients gradients;
  for (int at = 0; at < specks.polygonCount; at += kDoubleLanes)
    setUpSpecks(frame, specks, gradients, at);

  Specks::PerPixel<Pixel> colours;
  if (specks.texture == nullptr) {
    std::fill_n(colours.begin(), specks.pixelCount + kLanes, kWhite);
  } else {
    const int lastLevel = frame.settings.mipmaps ? specks.texture->levelCount() - 1 : 0;
    SpeckPoints points;
    for (int at = 0; at < specks.pixelCount; at += kLanes) {
      const SpeckPixels pixels(specks, gradients, at);
      store(pixels.value(Specks::U), &points.s[at]);
      store(pixels.value(Specks::V), &points.t[at]);
      store(pixels.level(lastLevel), &points.level[at]);
    }
    withTexture(
        {specks.texture->level(0), {}, specks.map->wrapS, specks.map->wrapT, frame.settings.filter},
        [&]<class Texels>(const Texels&) HWY_ATTR {
          for (int at = 0; at < specks.pixelCount; at += kLanes)
            store(locateSpecks<Texels>(specks, points, at), &colours[at]);
          if constexpr (!Texels::kMixes)
            fetchInPlace(specks.texture->level(0).texels, colours.data(), specks.pixelCount);
        });
  }
  const bool tinted = specks.shaded || specks.varies || specks.colour != vec3(1);
  for (int at = 0; at < specks.pixelCount && tinted; at += kLanes) {
    const SpeckPixels pixels(specks, gradients, at);
    const Floats light = specks.shaded ? pixels.value(Specks::Light) : all(1.0F);
    const auto factor = [&](int k) HWY_ATTR {
      const Floats value = specks.varies ? all(specks.colour[k]) * pixels.value(Specks::Red + k)
                                         : all(specks.colour[k]);
      return (specks.linear ? toSrgb(value) : value) * light;
    };
    store(scaled(load(&colours[at]), factor(0), factor(1), factor(2), all(1.0F)), &colours[at]);
  }

  Pixel* const top = frame.target.row(specks.top);
  const std::ptrdiff_t stride = frame.target.stride;
  for (int i = 0, count = specks.pixelCount; i < count; ++i) {
    const int pixel = specks.pixels[i];
    top[(pixel >> Specks::kRowShift & Specks::kRowMask) * stride + (pixel & Specks::kColumnMask)] =
        colours[i];
  }
}
