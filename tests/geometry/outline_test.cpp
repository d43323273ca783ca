#include "geometry/outline.hpp"

#include <gtest/gtest.h>

#include <numbers>
#include <random>

namespace spanline {
namespace {

TEST(Outline, CollinearAndRepeatedCornersAreConvex) {
  const std::vector<dvec3> ring{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}};
  EXPECT_TRUE(isFlatAndConvex(ring));
  const auto [a, b, c] = widestTriple(ring);
  EXPECT_EQ(cross(ring[b] - ring[a], ring[c] - ring[a]), dvec3(0, 0, 4));
}

TEST(Outline, DentsBendsAndStarsAreNot) {
  using Ring = std::vector<dvec3>;
  EXPECT_FALSE(isFlatAndConvex(Ring{{0, 0, 0}, {2, 0, 0}, {0.9, 0.9, 0}, {0, 2, 0}}));
  EXPECT_FALSE(isFlatAndConvex(Ring{{0, 0, 0}, {2, 0, 0}, {2, 2, 0.1}, {0, 2, 0}}));
  Ring star;
  for (int i = 0; i < 5; ++i) {
    star.emplace_back(std::cos(0.8 * std::numbers::pi * i), std::sin(0.8 * std::numbers::pi * i),
                      0);
  }
  EXPECT_FALSE(isFlatAndConvex(star));
}

TEST(Outline, TrianglesOfAConcaveRingAddUpToItsArea) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> radius(0.2, 1);
  for (int count = 4; count < 60; ++count) {
    std::vector<dvec3> ring;
    for (int i = 0; i < count; ++i) {
      const double angle = 2 * std::numbers::pi * i / count;
      ring.push_back(radius(random) * dvec3(std::cos(angle), 0, std::sin(angle)));
    }
    double area = 0;
    for (const auto& [a, b, c] : triangulate(ring)) {
      area += length(cross(ring[b] - ring[a], ring[c] - ring[a]));
    }
    EXPECT_NEAR(area, length(areaNormal(ring)), 1e-9) << count << " corners";
  }
}

}  // namespace
}  // namespace spanline
