#include "app/captures/flight.hpp"

#include <glm/gtc/matrix_transform.hpp>

#include "formats/files.hpp"
#include "scene/framing.hpp"

namespace spanline {

Flight::Flight(const std::string& path, std::optional<int> frames, const Options& options,
               const Scene& scene, double framesPerSecond)
    : axis_(options.up.value_or(scene.up)), framesPerSecond_(framesPerSecond) {
  // Start from the camera that the options ask for.
  const glm::ivec2 size = pictureSize(options);
  const double aspect = settingsFor(options, size).pixelAspect * size.x / size.y;
  first_ = {options, cameraFor(options, scene, aspect)};

  // Any name but these three is a path file.
  if (path == "still") kind_ = Kind::Still;
  if (path == "turn") kind_ = Kind::Turn;
  if (path == "orbit") kind_ = Kind::Orbit;
  if (kind_ == Kind::File) {
    if (std::error_code ignored; !std::filesystem::exists(pathOf(path), ignored))
      throw Error("--path " + path + ": there is no such file, and it is not still, turn or orbit");
    path_ = readPath(pathOf(path));
    // A film keeps the scale that it starts with.
    Options atStart = options;
    path_.applyChanges(0, atStart);
    first_.options.scale = atStart.scale;
  }

  if (kind_ == Kind::Orbit && !options.eye && !options.target && isFramed(options, scene)) {
    // Stand far enough back that the model's bounding sphere fits from every side.
    Camera& camera = first_.camera;
    camera.fov = options.fov.value_or(Camera().fov);
    const double halfAngle =
        std::atan(std::tan(glm::radians(camera.fov) / 2) * std::min(aspect, 1.0));
    camera.eye =
        scene.centre() + framingDirection(camera.up) * scene.radius() / std::sin(halfAngle);
    camera.target = scene.centre();
  }

  // Count the frames. A path file has one more, so as to show both of its ends.
  const double natural =
      kind_ == Kind::File ? path_.duration() * framesPerSecond + 1 : 4 * framesPerSecond;
  frames_ =
      frames.value_or(kind_ == Kind::Still ? 1 : static_cast<int>(std::clamp(natural, 1.0, 1e9)));
}

Shot Flight::shot(int frame) const {
  Shot shot = first_;
  Camera& camera = shot.camera;
  shot.options.time += frame / framesPerSecond_;
  if (kind_ == Kind::File) {
    const double seconds = frames_ > 1 ? path_.duration() * (frame / (frames_ - 1.0)) : 0;
    camera = path_.cameraAt(seconds);
    camera.fov = shot.options.fov.value_or(camera.fov);
    path_.applyChanges(seconds, shot.options);
    // The frames of a film are all one size.
    shot.options.size = first_.options.size;
    shot.options.scale = first_.options.scale;
    shot.options.fourByThree = first_.options.fourByThree;
  } else if (kind_ != Kind::Still && frame != 0) {
    const dmat3 turn(glm::rotate(glm::dmat4(1), glm::radians(360.0 * frame / frames_), axis_));
    const dvec3 forward = turn * (camera.target - camera.eye);
    if (kind_ == Kind::Turn) camera.target = camera.eye + forward;
    if (kind_ == Kind::Orbit) camera.eye = camera.target - forward;
    if (camera.up != axis_) camera.up = turn * camera.up;
  }
  return shot;
}

}  // namespace spanline
