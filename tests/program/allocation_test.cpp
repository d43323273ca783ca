// Here and not among the library's tests, whose sanitizers bring their own operator new.

#include <gtest/gtest.h>

#include <cstdlib>

#include "formats/load.hpp"
#include "support/files.hpp"
#include "support/scenes.hpp"

namespace {

std::size_t& allocationsOnThisThread() {
  thread_local std::size_t count = 0;
  return count;
}

}  // namespace

void* operator new(std::size_t size) {
  ++allocationsOnThisThread();
  if (void* memory = std::malloc(std::max<std::size_t>(size, 1))) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept {
  std::free(memory);
}
void operator delete(void* memory, std::size_t) noexcept {
  std::free(memory);
}

namespace spanline::test {
namespace {

TEST(Frames, AllocateNothingOnceTheirBuffersHaveGrown) {
  RenderContext context(loadScene(sourceFile("assets/demo.gltf")));
  Image picture(320, 200);
  const auto allocationsInTour = [&] {
    const std::size_t before = allocationsOnThisThread();
    for (const NamedCamera& named : context.scene().cameras) {
      for (const Light light : {Light::Baked, Light::Shaded}) {
        for (const Mapping mapping : {Mapping::Exact, Mapping::Span, Mapping::Affine,
                                      Mapping::Adaptive, Mapping::Quadratic})
          context.draw(named.camera,
                       {.mapping = mapping, .light = light, .threads = 1, .animation = "1"}, 1,
                       framebufferOf(picture));
        for (const Colours colours : {Colours::Indexed, Colours::HighColour}) {
          context.draw(named.camera,
                       {.filter = Filter::Bilinear,
                        .light = light,
                        .colours = colours,
                        .brightness = 1.5,
                        .fog = 20,
                        .background = 0,
                        .threads = 1,
                        .animation = "1"},
                       4, framebufferOf(picture));
        }
      }
    }
    return allocationsOnThisThread() - before;
  };
  EXPECT_GT(allocationsInTour(), 0);
  EXPECT_EQ(allocationsInTour(), 0);
}

}  // namespace
}  // namespace spanline::test
