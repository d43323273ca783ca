// The part of a session that moves the camera, and stands the control panel before it.

#include "app/session/session.hpp"
#include "app/settings/setting_table.hpp"

namespace spanline {
namespace {

/// The part of a picture, `width` wide, that a panel with its bottom right at `corner` fills.
Area panelArea(const dvec2& corner, double width) {
  const glm::ivec2 size = max(glm::ivec2(width, width * Panel::kHeight / Panel::kWidth), 1);
  const glm::ivec2 first = glm::ivec2(corner) - size;
  return {first.x, first.y, size.x, size.y};
}

/// The median depth of what is in view, by a few rays. The middle ray alone may go through a door.
std::optional<double> medianDepth(Session& session) {
  constexpr int kSide = 7;
  const Projection projection(session.camera, kSide, kSide);
  std::vector<double> depths;
  for (int i = 0; i < kSide * kSide; ++i) {
    if (const std::optional<Pick> seen =
            session.context->pick(projection, dvec2(i % kSide, i / kSide) + 0.5,
                                  session.options.settings, session.options.time))
      depths.push_back(projection.depthOf(seen->position));
  }
  std::ranges::sort(depths);
  return depths.empty() ? std::nullopt : std::optional(depths[depths.size() / 2]);
}

}  // namespace

bool Session::isLevel() const {
  return options.scene.empty() || context->scene().isQuakeLevel();
}

void Session::startViewing() {
  const Scene& scene = context->scene();
  // A stored view may have a roll, but flying needs an up that lies along one of the axes.
  const dvec3 given = options.up.value_or(scene.up);
  control.up = largestOf(abs(given)) == length(given) ? directionOf(given) : scene.up;
  control.sceneRadius = scene.radius();
  resetCamera(0);
  // A file whose camera stands inside it is a place to walk through, whatever its format.
  const bool framed = isFramed(options, scene) && !options.eye;
  control.orbits = !isLevel() && (framed || !scene.encloses(camera.eye));
  panelSummoned_ = false;
  standPanel();
}

bool Session::handCameraToUser() {
  if (!context || slowMotion) return false;
  stopTour();
  return true;
}

void Session::move(const dvec3& direction, double seconds) {
  if (direction == dvec3(0) || !handCameraToUser()) return;
  // A level is walked through, and a model is flown around.
  const Scene& scene = context->scene();
  control.fly(camera, direction * (seconds * control.speed * scene.radius() *
                                   (scene.cameras.empty() ? 0.8 : 0.14)));
}

void Session::turn(const dvec2& radians) {
  if (radians == dvec2(0) || !handCameraToUser()) return;
  // A narrow view turns more slowly, as it magnifies the turn.
  control.turn(camera, radians * (control.orbits ? 1 : std::min(camera.fov / 70, 1.0)));
}

void Session::pan(const dvec2& pixels) {
  if (handCameraToUser()) control.pan(camera, pixels / static_cast<double>(viewport.y));
}

void Session::zoom(double factor) {
  if (handCameraToUser()) control.zoom(camera, factor);
}

void Session::jumpTo(const Camera& place) {
  camera = place;
  pacer.jumpTo({camera, options.time});
  // The pivot is as deep as the middle of the scene, if that lies ahead.
  const double depth = dot(context->scene().centre() - camera.eye, camera.axes()[2]);
  control.pivotDistance = std::max(depth, 0.1 * control.sceneRadius);
  dirty = true;
}

void Session::resetCamera(int number) {
  stopTour();
  slowMotion.reset();
  const Scene& scene = context->scene();
  const bool isOpening = number == 0 || scene.cameras.empty();
  Options view = home_;
  view.time = options.time;
  view.settings.animation = options.settings.animation;
  if (!isOpening) {
    options.cameraNumber = (number - 1) % static_cast<int>(scene.cameras.size()) + 1;
    settingNamed("camera").set(view, std::to_string(options.cameraNumber));
    view.fov = view.pitch = view.yaw = std::nullopt;
    say("camera " + std::to_string(options.cameraNumber) + " " +
        scene.cameras[options.cameraNumber - 1].name);
  }
  jumpTo(cameraFor(view, scene, 1.0 * viewport.x / viewport.y));
  if (isOpening) openingCamera_ = camera;
  ride_ = isCarried(view, scene) ? std::optional(Shot{view, camera}) : std::nullopt;
  // A clip may take the model far from where it rests.
  if (isFramed(view, scene) && !view.eye && clip() != kRestPose)
    control.pivotDistance = distance(camera.eye, camera.target);
  options.fov = camera.fov;
  options.orthographic = camera.orthographic;
}

void Session::rideCamera() {
  if (!ride_ || ride_->camera != camera) return ride_.reset();
  const bool isOpening = isAtOpeningView();
  ride_->options.time = options.time;
  ride_->options.settings.animation = options.settings.animation;
  camera = ride_->camera =
      cameraFor(ride_->options, context->scene(), 1.0 * viewport.x / viewport.y);
  if (isOpening) openingCamera_ = camera;
}

void Session::changeProjection() {
  const bool isFramedView = isFramed(home_, context->scene()) && !home_.eye;
  if (isFramedView) home_.orthographic = options.orthographic;
  if (isFramedView && isAtOpeningView()) return resetCamera(0);
  // The two projections agree at the target's depth, so that goes to what the user is looking at.
  if (options.orthographic == true && !camera.orthographic) {
    const std::optional<double> seen = control.orbits ? std::nullopt : medianDepth(*this);
    const double depth = std::max(seen.value_or(control.pivotDistance), 0.01 * control.sceneRadius);
    camera.target = camera.eye + camera.axes()[2] * depth;
  }
  camera.orthographic = options.orthographic.value_or(false);
}

void Session::toggleOrbit() {
  control.orbits = !control.orbits;
  say(control.orbits
          ? "Orbiting: drag to turn, use the wheel to zoom, and the middle button to pan."
          : "Flying: W, A, S and D move, and dragging looks around.");
  if (!control.orbits) return;
  captured = false;
  // From outside, the pivot is the scene's middle. From inside, it is what is straight ahead.
  jumpTo(camera);
  if (!context->scene().encloses(camera.eye)) return;
  if (const std::optional<Pick> ahead =
          context->pick({camera.eye, camera.axes()[2]}, options.settings, options.time))
    control.pivotDistance = ahead->distance;
}

void Session::toggleUpright() {
  if (isLevel())
    return say("A level is upright already. This key is for a model that lies on its back.");
  stopTour();
  const bool zWasUp = control.up.z > 0.5;
  home_.up = options.up = control.up = zWasUp ? dvec3(0, 1, 0) : dvec3(0, 0, 1);
  home_.eye = home_.target = std::nullopt;
  home_.cameraNumber = 0;
  resetCamera(0);
  say(zWasUp ? "y is up" : "z is up, as with --up z");
}

void Session::setViewport(const glm::ivec2& corner, const glm::ivec2& extent) {
  viewportCorner = corner;
  if (extent == viewport) return;
  viewport = extent;
  if (!context) return;
  if (isAtOpeningView() && !tour && !slowMotion) resetCamera(0);
  if (panel) standPanel();
}

void Session::standPanel() {
  const dvec2 room = viewport;
  const Scene& scene = context->scene();
  panel.reset();
  if (panelSummoned_) {
    // It stands low in the middle. In a small window it takes most of the room, to be readable.
    const double width =
        std::min({std::max(0.75 * room.y, 1.0 * Panel::kWidth), 1.08 * room.y, 0.95 * room.x});
    const double foot = room.y < 2 * Panel::kHeight ? room.y - 2 : 0.86 * room.y;
    panel = Panel::appearingIn(projection(), panelArea({(room.x + width) / 2, foot}, width),
                               0.1 * scene.radius(), 0);
  } else if (options.scene.empty() && !scene.cameras.empty()) {
    // The bundled scene has one standing at the bottom right of its first view.
    const double width = std::min(std::max(0.44 * room.y, 1.0 * Panel::kWidth), 0.45 * room.x);
    panel = Panel::appearingIn({scene.cameras[0].camera, viewport.x, viewport.y},
                               panelArea(room * dvec2(0.985, 0.86), width), 1.6, 0.12);
  }
}

void Session::togglePanel() {
  panelSummoned_ = !panelSummoned_;
  panel.reset();
  if (panelSummoned_) standPanel();
}

bool Session::panelShows() {
  if (!panel || panelSummoned_) return panel.has_value();
  // The standing panel gives way to the tools, and is left out where it would be too small to read.
  const bool tooSmall = viewport.x < 520 || viewport.y < 400 || !hasKeyboard || camera.orthographic;
  if (!hud || tour || slowMotion || inspector || magnifier || tooSmall) return false;
  const Moment now = shown();
  const dvec3 toPanel =
      panel->plane.pointAt({Panel::kWidth / 2, Panel::kHeight / 2}) - now.camera.eye;
  const std::optional<Pick> wall =
      context->pick({now.camera.eye, toPanel}, options.settings, now.time);
  return !wall || wall->distance > length(toPanel);
}

bool Session::pressPanel() {
  dirty = true;
  return context && panelShows() && panel->press(projection(), pointer, options);
}

}  // namespace spanline
