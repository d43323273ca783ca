// Polygons of a few pixels take paths of their own, through visibility and through shading.

#include <gtest/gtest.h>

#include "analysis/measures.hpp"
#include "raster/simd.hpp"
#include "support/scenes.hpp"

namespace spanline::test {
namespace {

TEST(SmallPolygons, LeaveNoHoleAndPickTheTexelOfADoubleRay) {
  double right = 0;
  double covered = 0;
  for (unsigned seed = 0; seed < 12; ++seed) {
    CodedQuad quad(seed, seed % 2 == 0 ? 64 : 50);
    quad.standBack();
    Mesh mesh = diced(quad, 15 + 20 * (seed % 3), seed % 4 != 3);
    const bool seenFromFront =
        dot(cross(quad.plane.S, quad.plane.T), quad.camera.eye - quad.plane.P) > 0;
    mesh.materials[0].twoSided = !seenFromFront;
    RenderContext context(buildScene(std::move(mesh)));
    const Image picture = draw(context, quad.camera, plainSettings());
    for (int y = 0; y < picture.height; ++y) {
      for (int x = 0; x < picture.width; ++x) {
        const auto inside = [&](double dx, double dy) {
          return quad.holds(quad.rayAt(x + dx, y + dy));
        };
        if (!(inside(0, 0) && inside(1, 0) && inside(0, 1) && inside(1, 1))) continue;
        ASSERT_NE(picture.at(x, y), kOpaque) << seed << " at " << x << "," << y;
        right += picture.at(x, y) == quad.texelAt(quad.rayAt(x + 0.5, y + 0.5));
        ++covered;
      }
    }
  }
  std::cout << "same texel: " << 100 * right / covered << "%\n";
  EXPECT_GT(covered, 5000);
  EXPECT_GT(right / covered, 0.9995);
}

TEST(SmallPolygons, CrossALargeOneWhereTheRayCasterSays) {
  for (unsigned seed = 1; seed < 6; ++seed) {
    CodedQuad quad(seed, 64);
    quad.standBack();
    Mesh mesh = diced(quad, 40, seed % 2 == 0);
    mesh.materials.push_back({.colour = {1, 0, 0, 1}});
    addQuad(mesh, {{-20, -20, -2.5}, {40, 0, 0}, {0, 40, 0}}, 1);
    RenderContext context(buildScene(std::move(mesh)));
    Settings settings = plainSettings();
    const Image picture = draw(context, quad.camera, settings);
    settings.method = Method::Barycentric;
    EXPECT_LT(changedShare(picture, draw(context, quad.camera, settings)), 0.0005) << seed;
  }
}

// The pieces take their depth from the screen in floats, and the whole from clip space in doubles.
TEST(SmallPolygons, DoNotSpeckleInThePlaneOfALargeOne) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    CodedQuad quad(seed, 64);
    quad.standBack();
    // Whichever is drawn first stays, so these are few enough to be one cluster.
    Mesh mesh = diced(quad, 3, true);
    mesh.materials.push_back({.colour = {1, 0, 0, 1}});
    addQuad(mesh, quad.plane, 1);
    RenderContext context(buildScene(std::move(mesh)));
    for (const int size : {24, 400}) {
      const Image picture = draw(context, quad.camera, plainSettings(), size, size);
      EXPECT_LE(std::ranges::count(picture.pixels, 0xFFFF0000), 3) << seed << " " << size;
    }
  }
}

// Probing sends every polygon the long way round, one at a time.
TEST(SmallPolygons, LookAsLargeOnesDoAndTheSameOnEveryProcessor) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    CodedQuad quad(seed, seed % 2 == 0 ? 256 : 200);
    quad.standBack();
    Mesh mesh = diced(quad, 24, true);
    std::mt19937 random(seed);
    for (dvec3& position : mesh.positions) {
      position += 0.05 * randomVector(random);
      if (seed % 4 == 1) mesh.colours.emplace_back(abs(randomVector(random)), 1);
    }
    mesh.smooth = seed % 2 == 0;
    Material& material = mesh.materials[0];
    material.linearVertexColours = seed > 4;
    material.colour = {1, seed % 3 == 0 ? 1 : 0.5, 1, 1};
    material.base.wrapS = material.base.wrapT = static_cast<Wrap>(seed / 4);
    if (seed >= 10) material.base.frames.clear();
    RenderContext context(buildScene(std::move(mesh)));

    Settings settings{.filter = static_cast<Filter>(seed % 3), .threads = 1, .simd = "scalar"};
    const Image picture = draw(context, quad.camera, settings);
    // Only the general shader has fog, and this is too far off to change a colour.
    Settings fogged = settings;
    fogged.fog = 1e15;
    const Image longWay = draw(context, quad.camera, fogged);
    int unlike = 0;
    for (std::size_t i = 0; i < picture.pixels.size(); ++i)
      unlike +=
          largestOf(dvec3(abs(channelsOf(picture.pixels[i]) - channelsOf(longWay.pixels[i])))) > 1;
    EXPECT_LE(unlike, 2) << seed;
    for (const SimdTarget& target : simdTargets()) {
      settings.simd = target.name;
      settings.threads = 3 - settings.threads;
      EXPECT_EQ(changedShare(draw(context, quad.camera, settings), picture), 0)
          << seed << " " << target.name;
    }
  }
}

}  // namespace
}  // namespace spanline::test
