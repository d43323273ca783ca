#include <gmock/gmock.h>

#include "formats/load.hpp"
#include "formats/png.hpp"
#include "formats/stored_light.hpp"
#include "support/files.hpp"
#include "support/level.hpp"
#include "support/scenes.hpp"

namespace spanline::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

Pixel centreOf(const std::filesystem::path& file, Light light = Light::Off) {
  Stage stage(loadScene(file));
  const Camera camera = stage.scene().cameras.empty() ? Camera{{0.25, 0.25, 1}, {0.25, 0.25, 0}}
                                                      : stage.scene().cameras[0].camera;
  return draw(stage, camera, {.light = light}, 33, 33).at(16, 16);
}

void expectRefusal(const char* name, const std::string& bytes, const char* cause) {
  const TempFolder folder;
  EXPECT_THAT([&] { loadScene(folder.write(name, bytes)); },
              ThrowsMessage<Error>(AllOf(HasSubstr(name), HasSubstr(cause))));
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

TEST(Obj, FaultsAreNamed) {
  expectRefusal("a.obj", "", "empty");
  expectRefusal("a.obj", "v 0 0 0\n", "nothing to draw");
  expectRefusal("a.obj", "v 0 0 0\nv 0 x 0\n", "line 2");
  expectRefusal("a.obj", "v 0 0 0\nf 1 2 3\n", "out of range");
  expectRefusal("a.png", std::string("RIFF\0\0\0\0WEBP", 12), "WebP");
  expectRefusal("a.ppm", "P6 9000 9000 255 x", "more than its file holds");
}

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

TEST(Gltf, TheBaseColourIsLinearAndFaultsAreNamed) {
  const std::string good = contentsOf(sourceFile("tests/fixtures/triangle.gltf"));
  EXPECT_EQ(centreOf(sourceFile("tests/fixtures/triangle.gltf")), packPixel(188, 255, 0));
  const auto with = [&](const std::string& from, const char* to) {
    return std::string(good).replace(good.find(from), from.size(), to);
  };
  expectRefusal("a.gltf", with(R"("mesh": 0)", R"("children": [0])"), "cycle");
  expectRefusal("a.gltf", with(R"("count": 3)", R"("count": 3000000)"), "accessor 0");
  expectRefusal("a.gltf", with(R"("material": 0)", R"("indices": 7)"), "indices 7");
  expectRefusal("a.gltf",
                with(R"("scene": 0)", R"("extensionsRequired": ["KHR_draco_mesh_compression"])"),
                "KHR_draco");
  expectRefusal("a.gltf", good.substr(0, 100), "JSON");
}

TEST(Gltf, ABinaryFileHoldsItsOwnBuffer) {
  std::string text = contentsOf(sourceFile("tests/fixtures/triangle.gltf"));
  text = text.substr(0, text.find(R"(, "uri")")) + "}]}";
  text.resize((text.size() + 3) / 4 * 4, ' ');
  const auto size = static_cast<int>(text.size());
  const std::string glb = "glTF" + packed<int>({2, size + 64, size}) + "JSON" + text +
                          packed<int>({36, 0x4E4942}) + packed<float>({0, 0, 0, 1, 0, 0, 0, 1, 0});
  const TempFolder folder;
  EXPECT_EQ(centreOf(folder.write("a.glb", glb)), packPixel(188, 255, 0));
  expectRefusal("a.glb", glb.substr(0, glb.size() - 4), "GLB header");
}

TEST(StoredLight, IsIgnoredOnceTheSceneHasChanged) {
  const TempFolder folder;
  Scene scene = loadScene(folder.write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3"));
  scene.lighting.lightmaps = {{.width = 1, .height = 1, .styles = {0, 255, 255, 255}}};
  scene.lighting.samples = {packPixel(62, 124, 0)};
  folder.write("a.obj.light", encodeLight(scene));
  EXPECT_EQ(centreOf(folder.path() / "a.obj", Light::Auto), packPixel(102, 204, 0));
  EXPECT_TRUE(loadScene(folder.write("a.obj", "v 0 0 1\nv 1 0 0\nv 0 1 0\nf 1 2 3"))
                  .lighting.lightmaps.empty());
}

TEST(RealScenes, AllOpen) {
  SKIP_WITHOUT_REAL_SCENES();
  int opened = 0;
  for (const auto& file : std::filesystem::recursive_directory_iterator(realScenes())) {
    const auto kind = file.path().extension();
    if (kind == ".obj" || kind == ".gltf" || kind == ".glb" || kind == ".bsp")
      opened += !loadScene(file).polygons.empty();
  }
  EXPECT_GT(opened, 50);
}

}  // namespace
}  // namespace spanline::test
