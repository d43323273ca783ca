#pragma once

#include "frame/frame.hpp"
#include "raster/span_types.hpp"

namespace spanline {

/// Polygons with one shading state that show only a few pixels each. Setting one up alone would
/// cost far more than its pixels, so they are set up together, a polygon to a lane, and then
/// shaded, a pixel to a lane.
struct SmallPolygonBatch {
  static constexpr int kMostPolygons = 64;
  static constexpr int kMostPixelsEach = 48;
  static constexpr int kLongestSpan = 16;
  /// The arrays are padded by this much, so that a vector may be read or written at any element.
  static constexpr int kSlack = 16;

  /// The values that are interpolated across a polygon. U and V are given as the file's own UVs.
  enum Channel { U, V, Light, Red, Green, Blue, GridRed, GridGreen, GridBlue, ChannelCount };

  template <class Value>
  using PerPolygon = std::array<Value, kMostPolygons + kSlack>;
  template <class Value>
  using PerPixel = std::array<Value, kMostPolygons * kMostPixelsEach + 2 * kSlack>;
  template <class Value>
  using PerCorner = std::array<PerPolygon<Value>, 3>;

  /// Packs a pixel into one word: its polygon's index in the batch, its row below `top`, and its
  /// column.
  static constexpr int pixel(int polygon, int row, int column) {
    return polygon << kPolygonShift | row << kRowShift | column;
  }
  static constexpr int kPolygonShift = 24;
  static constexpr int kRowShift = 16;
  static constexpr int kRowMask = 255;
  static constexpr int kColumnMask = 0xFFFF;

  const TextureMap* map = nullptr;
  const Texture* texture = nullptr;     ///< The base texture, or null if there is none.
  const Texture* fullbright = nullptr;  ///< Its texels that ignore the light of a grid, or null.
  bool hasGridLight = false;            ///< Whether the three `Grid` channels hold that light.
  bool shaded = false;                  ///< Whether `Light` holds Gouraud shading.
  bool hasVertexColours = false;        ///< Whether `Red`, `Green` and `Blue` multiply `colour`.
  bool linear = false;                  ///< Whether the colour must be turned to sRGB.
  vec3 colour{1};

  int polygonCount = 0;
  PerPolygon<int> firstPixel{};                 ///< Each polygon's first pixel, packed.
  std::array<PerCorner<float>, 3> positions{};  ///< The corners' x, y and z, as in `Vertices`.
  std::array<PerCorner<double>, ChannelCount> values{};

  int top = 0;
  bool probesLevels = false;  ///< Whether the mip levels go to the frame's probes too.
  int pixelCount = 0;
  PerPixel<int> pixels{};  ///< The packed pixels, polygon after polygon.
};

}  // namespace spanline
