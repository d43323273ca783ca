// The program, through its real command line.

#include <gmock/gmock.h>
#include <sys/wait.h>

#include <nlohmann/json.hpp>

#include "formats/image.hpp"
#include "support/files.hpp"

namespace spanline::test {
namespace {

using testing::HasSubstr;

class Program : public testing::Test {
 protected:
  void SetUp() override { std::filesystem::copy(sourceFile("tests/fixtures"), folder.path()); }

  int run(const std::string& arguments) {
    return WEXITSTATUS(std::system(
        ("cd '" + folder.path().string() +
         "' && env -u DISPLAY -u WAYLAND_DISPLAY -u SDL_VIDEODRIVER '" SPANLINE_PROGRAM "' " +
         arguments + " >out 2>err")
            .c_str()));
  }
  std::string read(const char* name) const { return contentsOf(folder.path() / name); }

  TempFolder folder;
};

TEST_F(Program, FailuresHaveTheirStatusAndCause) {
  folder.write("bad.path", "spanline-path 1\npoint 1 2\n");
  folder.write("new.path", "spanline-path 2\n");
  for (const auto& [arguments, status, cause] :
       std::vector<std::tuple<std::string, int, const char*>>{
           {"render none.obj -o a.png", 1, "none.obj"},
           {"none.obj", 1, "none.obj"},
           {"render --span 0 -o a.png", 2, "--span"},
           {"render --bogus -o a.png", 2, "--bogus"},
           {"render square.obj -o no/a.png", 1, "no/a.png"},
           {"render square.obj -o /dev/full", 1, "No space"},
           {"pick square.obj --pixel 1280,0", 2, "outside"},
           {"render square.obj --path bad.path -o a.png", 1, "bad.path: line 2"},
           {"render square.obj --path new.path -o a.png", 1, "version 2"},
           {"render -o a.png --from " + sourceFile("assets/textures/sky.png").string(), 1,
            "no stored view"}}) {
    EXPECT_EQ(run(arguments), status) << arguments;
    EXPECT_THAT(read("err"), HasSubstr(cause));
  }
}

TEST_F(Program, WithNoDisplayItWritesAPicture) {
  ASSERT_EQ(run("--size 64x40"), 0);
  ASSERT_EQ(run("--size 32x20"), 0);
  EXPECT_THAT(read("err"), testing::StartsWith("spanline: there is no display"));
  EXPECT_EQ(decodeImage(read("spanline-001.png")).width, 64);
}

TEST_F(Program, AStoredViewGivesTheSamePixels) {
  ASSERT_EQ(run("render --preset vga --camera 2 --time 1.3 --fog 50% --filter dither -o a.png"), 0);
  ASSERT_EQ(run("render --from a.png -o b.png"), 0);
  EXPECT_TRUE(read("a.png") == read("b.png"));
  ASSERT_EQ(run("render --from version-1.png -o c.png"), 0);
  EXPECT_TRUE(decodeImage(read("c.png")) == decodeImage(read("version-1.png")));
  std::filesystem::rename(folder.path() / "square.obj", folder.path() / "moved.obj");
  EXPECT_EQ(run("render --from version-1.png -o c.png"), 1);
  EXPECT_THAT(read("err"), HasSubstr("has moved"));
  EXPECT_EQ(run("render moved.obj --from version-1.png -o c.png"), 0);
}

TEST_F(Program, APartOfASequenceHasTheSameBytes) {
  ASSERT_EQ(run("render square.obj --size 64x40 --path version-1.path --frames 5 -o a.png"), 0);
  ASSERT_EQ(run("render square.obj --size 64x40 --path version-1.path --frames 5 --frame-range 3:4 "
                "-o b.png"),
            0);
  EXPECT_TRUE(read("a-0003.png") == read("b-0003.png"));
  EXPECT_FALSE(decodeImage(read("a-0002.png")) == decodeImage(read("b-0003.png")));
}

TEST_F(Program, PickAndCompareReportInJson) {
  ASSERT_EQ(
      run("pick square.obj --size 9x9 --eye 0.25,0.75,-2 --target 0.25,0.75,0 --pixel 4,4 --json"),
      0);
  const auto hit = nlohmann::json::parse(read("out"));
  EXPECT_NEAR(hit["uv"][1].get<double>(), 0.75, 1e-9);
  EXPECT_NEAR(hit["distance"].get<double>(), 2, 1e-9);
  ASSERT_EQ(run("pick square.obj --pixel 0,0 --json"), 0);
  EXPECT_EQ(read("out"), "{\"hit\":false}\n");
  ASSERT_EQ(run("compare --size 160x90 --frames 1 --json"), 0);
  const auto rows = nlohmann::json::parse(read("out"))["mappings"];
  EXPECT_EQ(rows.front()["divides_per_pixel"], 1);
  EXPECT_GT(rows.back()["worst_error"], 10);
}

}  // namespace
}  // namespace spanline::test
