#include <gtest/gtest.h>

#include "geometry/plane_form.hpp"
#include "geometry/tetrahedron.hpp"
#include "support/scenes.hpp"

namespace spanline::test {
namespace {

TEST(PlaneForm, AgreesWithTheGradients) {
  std::mt19937 random(2);
  for (int i = 0; i < 500; ++i) {
    const PlaneForm form =
        uprightPlaneForm(randomVector(random), 5.0 * randomVector(random), {0, 1, 0});
    const dvec3 ray(dvec2(randomVector(random)), 1);
    EXPECT_LT(distance(form.at(ray), gradientsOf(form.texturePlane(1)).at(ray)),
              1e-7 * (1 + length(form.at(ray))));
  }
}

TEST(Simplex, WorksInTwoAndFourDimensions) {
  const Simplex<2> triangle({{{0, 0}, {2, 0}, {2, 2}}});
  EXPECT_EQ(triangle.locate({1.5, 0.5}), (std::array{0.75, 0.25}));
  EXPECT_FALSE(triangle.locate({0.5, 1.5}));
  const Simplex<4> corner({{{0, 0, 0, 0}, {1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}});
  EXPECT_TRUE(corner.locate({0.2, 0.2, 0.2, 0.3}));
  EXPECT_FALSE(corner.locate({0.2, 0.3, 0.3, 0.3}));
}

TEST(ScreenBasis, KeepsFarPointsThatTheMisprintWouldDrop) {
  const ScreenBasis screen({-1, -1, 1}, {1, -1, 1}, {-1, 1, 1});
  EXPECT_EQ(screen.project({4, 0, 8}), dvec2(0.75, 0.5));
  EXPECT_FALSE(screen.project({9, 0, 8}));
}

}  // namespace
}  // namespace spanline::test
