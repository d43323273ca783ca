#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

namespace spanline {

/// How texture coordinates are found along a row of pixels.
enum class Mapping {
  Exact,      ///< One divide a pixel.
  Span,       ///< One divide every `Settings::span` pixels, linear between.
  Affine,     ///< No divide: linear on the screen between the vertices.
  Adaptive,   ///< The longest linear pieces that stay within `Settings::tolerance`.
  ConstantZ,  ///< One divide for each line of constant depth.
  Quadratic,  ///< Three divides a span, and a parabola through them.
};

/// Which renderer draws.
enum class Method {
  Scanline,     ///< The fast rasterizer.
  Barycentric,  ///< A ray caster that uses Cramer's rule. It always maps exactly.
  Tetrahedron,  ///< A ray caster that uses Smith's tetrahedron test. It always maps exactly.
  Textbook,     ///< The rasterizer that is written to be read: slow, and on one thread.
};

enum class Filter { Nearest, Dither, Bilinear };

enum class Light {
  Auto,    ///< The scene's own lightmaps if it came with any, else `Shaded`.
  Off,     ///< The materials' own colours.
  Shaded,  ///< By the way that each surface faces.
  Baked,   ///< Lightmaps, which are first computed if the scene has none.
};

enum class View { Shaded, Error, Spans, Polygons, Depth, Mips, Light };

enum class Colours {
  True,
  Indexed,     ///< 256: the level's own, or fitted to the scene.
  HighColour,  ///< Five bits a channel, dithered.
};

struct Settings {
  Mapping mapping = Mapping::Exact;
  int span = 16;           ///< 1 to 1024.
  double tolerance = 0.5;  ///< In texels.
  Method method = Method::Scanline;
  Filter filter = Filter::Nearest;
  bool mipmaps = true;
  Light light = Light::Auto;
  View view = View::Shaded;
  /// If set, the picture is exact to the left of this share of its width.
  std::optional<double> split;

  Colours colours = Colours::True;
  bool snapVertices = false;              ///< To whole pixels.
  double brightness = 1;                  ///< Each channel is raised to the power 1/brightness.
  double fog = 0;                         ///< The depth at which fog hides all; 0 for no fog.
  bool fogInPercent = false;              ///< `fog` is a percentage of the scene's diagonal.
  std::uint32_t background = 0xFF20242C;  ///< 0xAARRGGBB; the fog's colour too.
  double pixelAspect = 1;                 ///< A pixel's width over its height, as it is shown.

  // These change the time that a picture takes, and not the picture.
  int threads = 0;            ///< 0 for all cores.
  std::string simd = "auto";  ///< "auto", "scalar", or a name such as "avx2".
  /// Use a level's potentially visible sets, and cull by boxes. This can change the picture if the
  /// eye is in a wall, or the level's sets are wrong.
  bool culling = true;

  /// The clip that plays, by its name or its number from 1. With "" or "none", the scene keeps its
  /// rest pose.
  std::string animation{};
  /// While `fog` is 0, draw the fog that a Quake level asks for.
  bool levelFog = false;

  bool operator==(const Settings&) const = default;
};

/// Pixels that the caller owns: 0xAARRGGBB, the top row first.
struct Framebuffer {
  std::uint32_t* pixels = nullptr;
  int width = 0;
  int height = 0;
  std::ptrdiff_t stride = width;  ///< From one row to the next, in pixels.

  std::uint32_t* row(int y) const { return pixels + y * stride; }
};

/// How much texture mapping a frame called for. It is the same on every processor.
struct FrameCounts {
  /// The perspective divides of the mapping's rule, worked out from the lengths of the spans. The
  /// vector loops do more, as they fill whole vectors and divide at both ends of each subspan.
  std::uint64_t divides = 0;
  std::uint64_t mappedPixels = 0;  ///< Pixels that needed coordinates: not sky or plain colour.
  std::uint64_t spans = 0;         ///< The stretches of rows, one polygon each, that those lie in.

  double dividesPerPixel() const {
    return mappedPixels > 0 ? static_cast<double>(divides) / static_cast<double>(mappedPixels) : 0;
  }
  FrameCounts& operator+=(const FrameCounts& other) {
    divides += other.divides;
    mappedPixels += other.mappedPixels;
    spans += other.spans;
    return *this;
  }
};

}  // namespace spanline
