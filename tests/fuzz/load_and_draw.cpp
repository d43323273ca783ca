// A libFuzzer target: loads its input as the kind of file that FUZZ_KIND names, and draws it.

#include "formats/load.hpp"
#include "scene/framing.hpp"
#include "support/files.hpp"
#include "support/scenes.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace spanline;
  static const test::TempFolder folder;
  const char* kind = std::getenv("FUZZ_KIND");
  const std::string name = std::string("scene.") + (kind != nullptr ? kind : "obj");
  try {
    Stage stage(loadScene(folder.write(name, {reinterpret_cast<const char*>(data), size})));
    const Scene& scene = stage.scene();
    const Settings settings{.mapping = static_cast<Mapping>(size % 5),
                            .filter = static_cast<Filter>(size % 3),
                            .threads = 1};
    test::draw(
        stage,
        scene.cameras.empty() ? framingCamera(scene, scene.up, 70, 1) : scene.cameras[0].camera,
        settings, 37, 35);
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
