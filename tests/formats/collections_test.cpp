#include "support/loading.hpp"

namespace spanline::test {
namespace {

std::vector<std::filesystem::path> scenesIn(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files;
  for (const auto& file : std::filesystem::recursive_directory_iterator(folder)) {
    const auto kind = file.path().extension();
    if (kind == ".obj" || kind == ".gltf" || kind == ".glb" || kind == ".bsp" || kind == ".pak")
      files.push_back(file);
  }
  return files;
}

// They are the fuzzers' seeds, which are of little use if they stop at the first check.
TEST(Fixtures, AllOpenWithNoWarning) {
  const auto files = scenesIn(fixture(""));
  EXPECT_GE(files.size(), 9);
  for (const auto& file : files) EXPECT_EQ(warningsOf(file), "");
}

TEST(RealScenes, AllOpen) {
  SKIP_WITHOUT_REAL_SCENES();
  const auto files = scenesIn(realScenes());
  EXPECT_GT(files.size(), 50);
  for (const auto& file : files) EXPECT_FALSE(loadScene(file).polygons.empty()) << file;
}

}  // namespace
}  // namespace spanline::test
