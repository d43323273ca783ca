#include "app/settings/options.hpp"

#include "app/settings/setting_table.hpp"
#include "app/settings/values.hpp"
#include "formats/files.hpp"
#include "frame/frame.hpp"
#include "scene/framing.hpp"

namespace spanline {

glm::ivec2 pictureSize(const Options& options) {
  return options.size.value_or(glm::ivec2(1280, 720));
}

Settings settingsFor(const Options& options, const glm::ivec2& size) {
  Settings settings = options.settings;
  settings.pixelAspect = options.fourByThree ? 4.0 * size.y / (3.0 * size.x) : 1;
  return settings;
}

bool isFramed(const Options& options, const Scene& scene) {
  return scene.cameras.empty() || options.cameraNumber == 0;
}

Camera cameraFor(const Options& options, const Scene& scene, double aspect) {
  const auto number = static_cast<std::size_t>(options.cameraNumber);
  if (number > std::max<std::size_t>(scene.cameras.size(), 1)) {
    throw UsageError("--camera " + std::to_string(number) + ": the scene has " +
                     std::to_string(scene.cameras.size()) + " camera(s)");
  }
  Camera camera{.up = options.up.value_or(scene.up), .fov = options.fov.value_or(Camera().fov)};
  // An eye and a target say it all: nothing then depends on the scene's cameras or size.
  if (!options.eye || !options.target) {
    const bool framed = isFramed(options, scene);
    if (!options.eye && !options.target) camera.fov = options.fov.value_or(kFramingFov);
    camera = framed ? framingCamera(scene, camera.up, camera.fov, aspect)
                    : scene.cameras[number - 1].camera;
    if (options.eye)
      camera.target = framed ? scene.centre() : camera.target + (*options.eye - camera.eye);
  }
  camera = {options.eye.value_or(camera.eye), options.target.value_or(camera.target),
            options.up.value_or(camera.up), options.fov.value_or(camera.fov)};
  if (directionOf(camera.target - camera.eye) == dvec3(0)) {
    throw UsageError("--eye and --target are the same point, so there is no direction to look in");
  }
  return camera;
}

Camera cameraFor(const Options& options, const Scene& scene) {
  const glm::ivec2 size = pictureSize(options);
  return cameraFor(options, scene, settingsFor(options, size).pixelAspect * size.x / size.y);
}

std::filesystem::path sceneFile(const Options& options) {
  if (!options.scene.empty()) return options.scene;
  const std::filesystem::path folder = programFolder();
  for (const char* place : {"assets", "../share/spanline"}) {
    std::filesystem::path file = (folder / place / "demo.gltf").lexically_normal();
    if (std::error_code ignored; std::filesystem::exists(file, ignored)) return file;
  }
  throw Error(
      "the bundled scene demo.gltf is in neither assets nor ../share/spanline beside the program "
      "in " +
      textOf(folder) + "; name a scene to open");
}

std::string sceneName(const Options& options) {
  if (!options.load.map.empty()) return options.load.map;
  return options.scene.empty() ? "demo" : textOf(options.scene.stem());
}

std::optional<int> spanLengthOf(const Settings& settings) {
  if (settings.mapping == Mapping::Exact) return 1;
  return settings.mapping == Mapping::Span ? std::optional(settings.span) : std::nullopt;
}

std::string nameOfMapping(const Settings& settings) {
  if (settings.mapping == Mapping::Span)
    return settings.span == 1 ? "exact" : "span " + std::to_string(settings.span);
  if (settings.mapping == Mapping::Adaptive) return "adaptive " + textOfNumber(settings.tolerance);
  return settingNamed("mapping").get({.settings = settings});
}

std::string describeMapping(const Settings& settings) {
  if (settings.method == Method::Scanline) return nameOfMapping(settings);
  const std::string renderer = settingNamed("renderer").get({.settings = settings});
  return renderer + " " + (isRayCaster(settings.method) ? "rays" : nameOfMapping(settings));
}

}  // namespace spanline
