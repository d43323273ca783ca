// The library in a program that uses oneTBB itself. Each test has a new process, with no threads
// yet.

#include <gtest/gtest.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include "spanline/spanline.hpp"
#include "support/files.hpp"

namespace spanline::test {
namespace {

void loadAndDraw(int threads) {
  Renderer renderer(sourceFile("assets/demo.gltf"), {.threads = threads});
  std::vector<std::uint32_t> pixels(320 * 200);
  renderer.draw(renderer.startView(), {pixels.data(), 320, 200},
                {.colours = Colours::Indexed, .threads = threads});
}

int threadsInProcess() {
  return static_cast<int>(
      std::distance(std::filesystem::directory_iterator("/proc/self/task"), {}));
}

class HostDeathTest : public testing::Test {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists("/proc/self/task")) GTEST_SKIP() << "threads are counted in /proc";
    GTEST_FLAG_SET(death_test_style, "threadsafe");
  }
};

TEST_F(HostDeathTest, OneThreadHoldsForLoadingAndThePalette) {
  EXPECT_EXIT((loadAndDraw(1), std::_Exit(threadsInProcess())), testing::ExitedWithCode(1), "");
}

TEST_F(HostDeathTest, ItsArenaLimitsOurThreads) {
  const auto inArenaOfOne = [] {
    tbb::task_arena(1).execute([] {
      loadAndDraw(0);
      loadAndDraw(4);
    });
    std::_Exit(threadsInProcess());
  };
  EXPECT_EXIT(inArenaOfOne(), testing::ExitedWithCode(1), "");
}

TEST_F(HostDeathTest, ItCanFinalize) {
  const auto finalize = [] {
    tbb::task_scheduler_handle handle{tbb::attach()};
    loadAndDraw(0);
    loadAndDraw(3);
    std::_Exit(tbb::finalize(handle, std::nothrow) ? 0 : 1);
  };
  EXPECT_EXIT(finalize(), testing::ExitedWithCode(0), "");
}

}  // namespace
}  // namespace spanline::test
