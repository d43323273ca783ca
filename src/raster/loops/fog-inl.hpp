// Fog. The plain version is `fogged` in shading/pixel_shader.cpp.
//
// Needs: lanes-inl.hpp, `mixPixels` from colour-inl.hpp, `valueOf` from span_loop-inl.hpp, and
// `inverseDepthAt` and the size of a tile from visibility/tiles-inl.hpp.
// Provides: the kernels `fog` and `fogBand`.

/// The share of a level's fog in a pixel, out of 256: 1 − exp(−x²), where x is density × depth. The
/// fourth power of a cubic in x² stands in for the exponential, and is good to an eighth of a step.
HWY_INLINE Ints weightOfLevelFog(Floats x) {
  const Floats square = hn::Min(x * x, broadcast(6.3F));
  const Floats root =
      broadcast(4.0F) + square * (broadcast(-0.996095F) +
                                  square * (broadcast(0.117133F) + square * broadcast(-0.006411F)));
  const Floats rootSquared = root * root;
  return truncated(broadcast(256.5F) - rootSquared * rootSquared);
}

HWY_FLATTEN void fog(const Linear amount, FogCurve curve, Pixel fogColour, const Batch& points,
                     Pixel* colours) {
  const Batch batch = points;
  for (int i = 0; i < batch.count; i += kLanes) {
    const Floats x = valueOf(amount, load(batch.p + i), load(batch.q + i));
    const Ints weight =
        curve == FogCurve::Level
            ? weightOfLevelFog(x)
            : truncated(hn::Min(x, broadcast(1.0F)) * broadcast(256.0F) + broadcast(0.5F));
    const Pixels colour = load(colours + i);
    const Pixels haze = broadcast(fogColour & ~kOpaque) | (colour & broadcast(kOpaque));
    store(mixPixels(colour, haze, hn::BitCast(kU, clamped(weight, broadcast(0), broadcast(256)))),
          colours + i);
  }
}

/// Fogs one tile of a band, whose pixels start at `pixels`. `amountAt(1/w)` gives density × depth.
template <class AmountAt>
HWY_INLINE void fogTile(const Band& band, int strip, int tile, const Framebuffer pixels,
                        Pixels haze, const AmountAt amountAt) {
  const auto fogAll = [&](const auto inverseDepthOf) HWY_ATTR {
    for (int row = 0; row < pixels.height; ++row) {
      for (int x = 0; x < kTileWidth; x += kLanes) {
        const Ints weight = weightOfLevelFog(amountAt(inverseDepthOf(x, row)));
        Pixel* const at = pixels.row(row) + x;
        store(mixPixels(load(at), haze, hn::BitCast(kU, weight)), at);
      }
    }
  };
  const int index = strip * band.tileStride + tile;
  if (const int id = band.tileId[index]; id == Band::kMixed) {
    fogAll([depths = band.tiles[index].inverseDepth.data()](int x, int row)
               HWY_ATTR { return load(depths + row * kTileWidth + x); });
  } else if (id != Band::kBackground) {
    fogAll([=, plane = band.planes[id]](int x, int row) HWY_ATTR {
      return inverseDepthAt(plane, toFloats(broadcast(tile * kTileWidth + x) + laneNumbers()),
                            strip * kTileHeight + row);
    });
  }
}

HWY_FLATTEN void fogBand(const Frame& frame, const Band& band) {
  const Framebuffer target = frame.target;
  const Pixels haze = broadcast(frame.levelFog->colour);
  const auto density = static_cast<float>(frame.levelFog->density);
  // This is `DepthScale::depthOf`, times the density.
  const auto amountAt = [density, atEye = static_cast<float>(frame.depths.atEye()),
                         perDepth =
                             static_cast<float>(frame.depths.perDepth())](Floats inverse) HWY_ATTR {
    return atEye > 0 ? (inverse - broadcast(atEye)) * broadcast(density / perDepth)
                     : broadcast(density) / inverse;
  };
  for (int strip = 0; strip * kTileHeight < band.rows; ++strip) {
    const int rows = std::min(band.rows - strip * kTileHeight, kTileHeight);
    for (int tile = 0; tile < band.tilesAcross; ++tile) {
      const int columns = std::min(target.width - tile * kTileWidth, kTileWidth);
      const Framebuffer pixels{target.row(band.top + strip * kTileHeight) + tile * kTileWidth,
                               columns, rows, target.stride};
      if (columns == kTileWidth) {
        fogTile(band, strip, tile, pixels, haze, amountAt);
        continue;
      }
      // A tile that hangs over the picture's edge is fogged in a copy.
      std::array<Pixel, std::size_t{kTileWidth} * kTileHeight> spare{};
      const Framebuffer copy{spare.data(), kTileWidth, rows};
      for (int row = 0; row < rows; ++row) std::copy_n(pixels.row(row), columns, copy.row(row));
      fogTile(band, strip, tile, copy, haze, amountAt);
      for (int row = 0; row < rows; ++row) std::copy_n(copy.row(row), columns, pixels.row(row));
    }
  }
}
