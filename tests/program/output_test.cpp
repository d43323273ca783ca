// What the program may and may not overwrite.

#include "support/images.hpp"
#include "support/program.hpp"

namespace spanline::test {
namespace {

namespace fs = std::filesystem;

class Output : public Program {
 protected:
  std::map<fs::path, std::string> snapshot() const {
    std::map<fs::path, std::string> files;
    for (const auto& entry : fs::recursive_directory_iterator(folder.path())) {
      if (entry.path().filename() != "out" && entry.path().filename() != "err")
        files[entry] = entry.is_regular_file() ? contentsOf(entry) : "";
    }
    return files;
  }

  void expectRefusal(const std::string& arguments, const char* cause, int status = 2) {
    const auto before = snapshot();
    EXPECT_EQ(run(arguments), status) << arguments;
    EXPECT_THAT(read("err"), HasSubstr(cause)) << arguments;
    EXPECT_TRUE(snapshot() == before) << arguments;
  }
};

TEST_F(Output, NeverReplacesWhatIsNotAPictureOrBelongsToTheScene) {
  folder.write("notes.png", "Not a picture.");
  folder.write("f-0002.png", "Nor this.");
  folder.write("t1.png", pngOf(kWhite));
  folder.write("bumps.png", pngOf(kWhite));
  folder.write("a.mtl",
               "newmtl m\nmap_Kd t1.png\nmap_Bump -bm 2 bumps.png\nnewmtl spare\nmap_Kd SPARE.png");
  folder.write("spare.png", pngOf(kWhite));
  folder.write("a.obj", "mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1");
  fs::create_symlink("t1.png", folder.path() / "link.png");
  for (const char* arguments : {"render -o square.obj", "compare -o square.obj",
                                "render a.obj -o notes.png", "render a.obj --frames 3 -o f.png",
                                "render a.obj --path version-1.path --frames 1 -o version-1.path"})
    expectRefusal(arguments, "not a PNG");
  for (const char* arguments :
       {"render a.obj -o ./t1.png", "render a.obj -o link.png", "render a.obj -o bumps.png",
        "render a.obj -o spare.png", "render a.obj --frames 3 -o t%d.png",
        "render t1.png -o t1.png", "compare a.obj -o t1.png",
        "render baked.obj --texture t1.png -o t1.png"})
    expectRefusal(arguments, "a file of the scene");
}

TEST_F(Output, RefusesOtherFormatsAndFolders) {
  for (const std::string name : {"a.webm", "a.JPG", "a.tif", "a.Mp4"})
    expectRefusal("render -o " + name, "PNG only");
  fs::create_directory(folder.path() / "frames");
  for (const std::string name : {"frames", "frames/", "new/", "."})
    expectRefusal("render --frames 2 -o " + name, "is a folder");
}

TEST_F(Output, TakesANewNameAnEmptyFileAndItsOwnLastPicture) {
  folder.write("empty.tmp", "");
  fs::create_symlink("later.png", folder.path() / "link.png");
  for (const char* name : {"bare", "bare", "empty.tmp", "link.png", "baked.png", "baked.png"}) {
    EXPECT_EQ(run(std::string("render baked.obj --size 8x8 -o ") + name), 0) << name;
    EXPECT_TRUE(isPng(read(name))) << name;
  }
  EXPECT_TRUE(fs::is_symlink(folder.path() / "link.png"));
}

TEST_F(Output, KeepsAFilesModeAndRefusesAReadOnlyOne) {
  const fs::path file = folder.write("a.png", pngOf(kWhite));
  const fs::perms mode = fs::perms::owner_read | fs::perms::owner_write | fs::perms::others_exec;
  fs::permissions(file, mode);
  ASSERT_EQ(run("render square.obj --size 8x8 -o a.png"), 0);
  EXPECT_NE(read("a.png"), pngOf(kWhite));
  EXPECT_EQ(fs::status(file).permissions(), mode);
  fs::permissions(file, fs::perms::owner_read);
  expectRefusal("render square.obj -o a.png", "read-only");
}

TEST_F(Output, ASheetReplacesOnlyASheetAndWritesBothFilesOrNeither) {
  const std::string sheet = "render animated.gltf --sheet --size 8x8 -o ";
  folder.write("notes.json", "{}");
  expectRefusal(sheet + "notes.png", "not the layout of a sheet");
  expectRefusal(sheet + "version-1.path", "not a PNG");
  expectRefusal(sheet + "a.json", "JSON goes beside it");
  expectRefusal(sheet + "a.gif", "PNG only");
  expectRefusal(sheet + "a.png --frames 9999", "past the limit");
  // The picture is small enough to write, and the layout is not.
  const auto before = snapshot();
  EXPECT_EQ(run(sheet + "a.png --frames 8", "trap '' XFSZ; ulimit -f 8"), 1);
  EXPECT_THAT(read("err"), HasSubstr("a.json"));
  EXPECT_TRUE(snapshot() == before);
  for (int i = 0; i < 2; ++i) EXPECT_EQ(run(sheet + "a.png"), 0);
}

TEST_F(Output, AGifReplacesOnlyAGifAndIsWholeOrAbsent) {
  if (SPANLINE_HAS_GIF == 0) GTEST_SKIP() << "this build has no giflib";
  const std::string render = "render --size 96x60 --frames 3 -o ";
  folder.write("notes.gif", "Not a picture.");
  expectRefusal(render + "notes.gif", "not a GIF");
  for (int i = 0; i < 2; ++i) EXPECT_EQ(run(render + "a.gif"), 0);
  const auto before = snapshot();
  EXPECT_EQ(run(render + "a.gif --path turn", "trap '' XFSZ; ulimit -f 4"), 1);
  EXPECT_TRUE(snapshot() == before);
}

TEST_F(Output, BakeReplacesOnlyStoredLight) {
  folder.write("square.obj.light", "My notes on the light.");
  expectRefusal("bake square.obj", "not stored light");
  fs::permissions(folder.path() / "baked.obj.light", fs::perms::owner_read);
  expectRefusal("bake baked.obj", "read-only");
  fs::create_symlink("gone/a.light", folder.path() / "triangle.gltf.light");
  expectRefusal("bake triangle.gltf", "cannot write", 1);
  ASSERT_EQ(run("bake baked-2.obj"), 0);
  ASSERT_EQ(run("info baked-2.obj --json"), 0);
  EXPECT_THAT(read("out"), HasSubstr(R"("lightmaps":true)"));
}

}  // namespace
}  // namespace spanline::test
