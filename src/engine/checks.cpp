#include "engine/checks.hpp"

#include "scene/limits.hpp"

namespace spanline {
namespace {

void require(std::string_view action, bool holds, const char* problem) {
  if (!holds) throw Error("cannot " + std::string(action) + ": " + problem);
}

}  // namespace

void checkFramebuffer(std::string_view action, const Framebuffer& target) {
  require(action,
          target.pixels != nullptr && std::min(target.width, target.height) >= 1 &&
              std::max(target.width, target.height) <= limits::kPictureSide &&
              std::abs(target.stride) >= target.width,
          "the framebuffer must have pixels, sides from 1 to 16384, and a stride of at least its "
          "width");
}

void checkView(std::string_view action, const Camera& camera, const Settings& settings,
               double time) {
  require(action,
          isFinite(camera.eye) && largestOf(abs(camera.eye)) <= limits::kEye &&
              directionOf(camera.target - camera.eye) != dvec3(0),
          "the eye and the target must be two different points, within 1e15 of zero");
  require(action, camera.fov > 0 && camera.fov < 180,
          "the field of view must be between 0 and 180 degrees");
  require(action, camera.znear >= 0 && camera.znear <= limits::kEye,
          "znear must be from 0 to 1e15");
  require(action, settings.span >= 1 && settings.span <= 1024, "the span must be from 1 to 1024");
  require(action, settings.tolerance > 0 && settings.brightness > 0 && settings.pixelAspect > 0,
          "the tolerance, the brightness and the pixel aspect must be above 0");
  require(action, std::isfinite(time) && std::isfinite(settings.split.value_or(0)),
          "the time and the split must be finite");
}

}  // namespace spanline
