#include "formats/png.hpp"
#include "formats/stored_light.hpp"
#include "support/loading.hpp"

namespace spanline::test {
namespace {

/// The colour at (¼, ¼) of a triangle whose UVs are its x and y, with these MTL statements.
Pixel colourWith(const std::string& statements) {
  const TempFolder folder;
  std::filesystem::copy(fixture(""), folder.path());
  folder.write("one.mtl", "newmtl other\n");
  folder.write("two too.mtl", "newmtl m\n" + statements);
  return centreOf(folder.write("a.obj",
                               "mtllib one.mtl two too.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\n"
                               "vt 1 0\nvt 0 1\nusemtl m\nf 1/1 2/2 3/3"));
}

TEST(Obj, UntidyFilesDrawTheSame) {
  const TempFolder folder;
  Image image(1, 2, 0xFF102030);
  image.at(0, 1) = 0xFFC08040;
  folder.write("Textures/Café wall.png", encodePng(image));
  folder.write("my m.mtl",
               "newmtl m\rKd 0,1\rTr 1\rmap_Kd -s 1 1 1 -clamp on C:\\art\\CAF\xE9 WALL.PNG");
  const std::string text =
      "mtllib My M.MTL\r\nv 0 0 0\nv\t1,0 0 0\nv 0 1 0 # top\nvt 0 0\nvt 1 0\nvt 0 1\nusemtl m\nf "
      "1/1 \\\n2/2 -1/-1";
  std::string wide = "\xFF\xFE";
  for (const char letter : text) wide += std::string{letter, 0};
  for (const std::string& bytes : {text, "\xEF\xBB\xBF" + text, wide})
    EXPECT_EQ(centreOf(folder.write("a.OBJ", bytes)), 0xFFC08040);
}

TEST(Obj, MaterialsAsExportersWriteThem) {
  EXPECT_EQ(colourWith("Ka 1 0 0"), 0xFFCCCCCC);
  EXPECT_EQ(colourWith("Kd 1 1 1\nTr 1"), kWhite);
  EXPECT_EQ(colourWith("Kd 200 60 20 # bytes"), packPixel(200, 60, 20));
  EXPECT_EQ(colourWith("Kd xyz 0.5 0.2 0.1"), 0xFFCCCCCC);
  EXPECT_EQ(colourWith("Kd 1 1 1\nd 0.4\nTr 0.4"), 0xFF666666);
  EXPECT_EQ(colourWith("Kd 1 1 1\nTr 0.4\nd 0.4"), 0xFF666666);
  EXPECT_EQ(colourWith("Kd 1 1 1\nTr 0.6"), 0xFF666666);
}

// grey.png is 40 and then 200; paletted.png is clear and then solid.
TEST(Obj, MapsTakeOptionsAndMasks) {
  EXPECT_EQ(colourWith("map_Kd -bm 0.5 grey.png"), 0xFF282828);
  EXPECT_EQ(colourWith("map_Kd grey.png # diffuse"), 0xFF282828);
  EXPECT_NEAR(channelsOf(colourWith("Kd 0 0 0\nKe 1 1 1\nmap_Ke grey.png")).g, 40, 1);
  EXPECT_NEAR(channelsOf(colourWith("Kd 0 0 0\nmap_Ke -s 3 grey.png")).g, 200, 1);
  EXPECT_EQ(colourWith("map_Kd -s 3 1 1 grey.png"), 0xFFC8C8C8);
  EXPECT_EQ(colourWith("map_Kd -s 3 -mm 0 -imfchan m grey.png"), 0xFFC8C8C8);
  EXPECT_EQ(colourWith("map_Kd -o 1 0 0 grey.png"), 0xFF282828);
  EXPECT_EQ(colourWith("map_Kd -o 1 0 0 -clamp on grey.png"), 0xFFC8C8C8);
  EXPECT_EQ(colourWith("map_Kd grey.png\nmap_d paletted.png"), kOpaque);
  EXPECT_EQ(colourWith("map_Kd -o 0,5 grey.png\nmap_d paletted.png"), 0xFFC8C8C8);
  EXPECT_EQ(colourWith("Kd 1 1 1\nmap_d grey.png"), 0xFF282828);
}

TEST(Obj, VertexColoursHaveOneScaleForTheWholeFile) {
  const TempFolder folder;
  const std::string dark = "v 0 0 0 1 1 1\nv 1 0 0 1 1 1\nv 0 1 0 1 1 1\nusemtl (null)\nf 1 2 3\n";
  EXPECT_EQ(centreOf(folder.write("a.obj", dark)), kWhite);
  EXPECT_EQ(centreOf(folder.write("a.obj", dark + "v 0 0 0 0 200 0")), packPixel(1, 1, 1));
}

TEST(Obj, WhatWouldLookWrongGetsAWarning) {
  const TempFolder folder;
  std::filesystem::copy(fixture("grey.png"), folder.path());
  folder.write("a.mtl", "newmtl m\nmap_Kd grey.png\nd 0");
  const std::string triangle = "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl m\nf 1 2 3";
  EXPECT_THAT(warningsOf(folder.write("a.obj", triangle)),
              AllOf(HasSubstr("no UVs"), HasSubstr("invisible")));
  EXPECT_EQ(warningsOf(folder.write("a.obj", replaced(triangle, "usemtl m", "usemtl (null)"))), "");
}

TEST(Obj, OnlyRegularFilesAreRead) {
  const TempFolder folder;
  std::filesystem::create_directory(folder.path() / "square.mtl");
  EXPECT_THAT(warningsOf(folder.write("a.obj", contentsOf(fixture("square.obj")))),
              HasSubstr("square.mtl is missing"));
}

TEST(Obj, FaultsAreNamed) {
  expectRefusal("a.obj", "", "empty");
  expectRefusal("a.obj", "v 0 0 0\n", "nothing to draw");
  expectRefusal("a.obj", "v 0 0 0\nv 1 1 1\nv 2 2 2\nf 1 2 3\nf 1 1 2", "nothing to draw");
  expectRefusal("a.obj", "v 0 0 0\nv 0 x 0\n", "line 2");
  expectRefusal("a.obj", "v 0 0 0\nf 1 2 3\n", "out of range");
}

TEST(Obj, AFaceWithNanIsLeftOutWithAWarning) {
  const TempFolder folder;
  const auto file = folder.write(
      "a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv nan -1.#IND00 1.#QNAN0\nf 1 2 4\nf 1 1 2 2 3");
  EXPECT_THAT(warningsOf(file), HasSubstr("left out"));
  EXPECT_EQ(centreOf(file), 0xFFCCCCCC);
}

TEST(StoredLight, Version1OpensAndIsWrittenTheSame) {
  // 62 × 264 / 32768 is a half.
  EXPECT_EQ(centreOf(fixture("baked.obj"), Light::Auto), packPixel(102, 204, 0));
  EXPECT_EQ(encodeLight(loadScene(fixture("baked.obj"))), contentsOf(fixture("baked.obj.light")));
}

TEST(StoredLight, IsIgnoredOnceTheSceneHasChanged) {
  const TempFolder folder;
  folder.write("a.obj.light", contentsOf(fixture("baked.obj.light")));
  const auto file = folder.write("a.obj", "v 0 0 1\nv 1 0 0\nv 0 1 0\nf 1 2 3");
  EXPECT_THAT(warningsOf(file), HasSubstr("has changed"));
  EXPECT_TRUE(loadScene(file).lighting.lightmaps.empty());
}

}  // namespace
}  // namespace spanline::test
