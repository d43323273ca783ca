#include "support/level.hpp"
#include "support/loading.hpp"

namespace spanline::test {
namespace {

TEST(Quake, EveryVersionIsLitByItsLightmap) {
  const TempFolder folder;
  folder.write("gfx/palette.lmp", std::string(3, 0) + "\x64\x32\x14" + std::string(762, 0));
  for (const char* version : {"29", "30", "2PSB", "BSP2"}) {
    const auto file = folder.write("maps/a.bsp", tinyLevel(version));
    EXPECT_EQ(centreOf(file), packPixel(100, 50, 20)) << version;
    // 62 × 264 / 32768 is a half.
    EXPECT_EQ(centreOf(file, Light::Auto), packPixel(50, 25, 10)) << version;
  }
  folder.write("maps/a.lit", "QLIT" + packed<int>({1}) + std::string("|>\0|>\0|>\0|>\0", 12));
  EXPECT_EQ(centreOf(folder.path() / "maps/a.bsp", Light::Auto), packPixel(100, 25, 0));

  const std::string level = tinyLevel("29");
  const std::string entry =
      "maps/e1.bsp" + std::string(45, 0) + packed<int>({76, static_cast<int>(level.size())});
  const auto pak = folder.write("pak1.pak", "PACK" + packed<int>({12, 64}) + entry + level);
  EXPECT_EQ(centreOf(pak), packPixel(100, 50, 20));
  EXPECT_THAT([&] { loadScene(pak, {.map = "e2"}); }, ThrowsMessage<Error>(HasSubstr("it has e1")));
}

TEST(Quake, TexturesComeFromWadsAndLightFromBspx) {
  const TempFolder folder;
  std::string level = tinyLevel("30");
  const std::size_t texture = level.find("floor");
  const std::string miptex = level.substr(texture, 1150);
  folder.write("T.WAD",
               "WAD3" + packed<int>({1, 12, 44, 1150, 1150, 0}) + miptex.substr(0, 16) + miptex);
  level.replace(texture + 24, 4, packed<int>({0}));
  level.replace(level.find(R"("classname" "worldspawn")"), 24, R"("wad" "c:\my\game\t.wad")");
  EXPECT_EQ(centreOf(folder.write("a.bsp", level)), packPixel(100, 50, 20));

  folder.write("gfx/palette.lmp", miptex.substr(382));
  level = tinyLevel("29");
  level.resize((level.size() + 3) / 4 * 4);
  level += "BSPX" + packed<int>({1}) + "RGBLIGHTING" + std::string(13, 0) +
           packed<int>({static_cast<int>(level.size()) + 40, 12});
  EXPECT_EQ(centreOf(folder.write("b.bsp", level + std::string(12, 124)), Light::Auto),
            packPixel(100, 50, 20));
}

TEST(Quake, FaultsAreNamed) {
  expectRefusal("a.bsp", tinyLevel("29").substr(0, 300), "textures lump");
  expectRefusal("a.bsp", tinyLevel("BSP2", 9), "vertices lump");
  expectRefusal("a.bsp", tinyLevel("30", 3, 0), "cycle");
}

}  // namespace
}  // namespace spanline::test
