#include "viewer/session.hpp"

#include <utility>

#include "formats/files.hpp"
#include "options/stored_view.hpp"
#include "viewer/flying.hpp"

namespace spanline {

Session::Session(const Options& first, WindowOptions given, Listener reports)
    : options(first),
      window(std::move(given)),
      listener(std::move(reports)),
      loader(std::make_unique<Loader>(first)) {}

void Session::say(const std::string& text) {
  message = text;
  messageSeconds_ = 6;
  dirty = true;
}

void Session::open(const std::filesystem::path& file) {
  if (!stage) return;
  if (file.extension() == ".path") return startTour(readPath(file));
  stopTour();
  Options next = options;
  next.scene = file;
  next.load = {.map = {}, .palette = options.load.palette, .texture = {}, .projectTexture = {}};
  next.eye = next.target = next.up = std::nullopt;
  next.fov.reset();
  next.cameraNumber = 1;
  if (hasStoredView(file)) next = readStoredView(file);
  next.settings.threads = options.settings.threads;
  next.settings.simd = options.settings.simd;
  loader = std::make_unique<Loader>(next);
  reloading_ = false;
}

void Session::finishLoading() {
  const std::unique_ptr<Loader> finished = std::move(loader);
  std::unique_ptr<Stage> loaded;
  try {
    loaded = finished->take();
  } catch (const std::exception& error) {
    if (!stage) throw;
    if (stage->needsPreparing(options.settings)) options.settings.light = Light::Auto;
    listener.warn(error.what());
    return say(error.what());
  }
  stage = std::move(loaded);
  const Scene& scene = stage->scene();
  animated_ = scene.isAnimated();
  if (window.watch) watcher_.watch(scene.files);
  if (reloading_) {
    say("ready");
  } else {
    home_ = options = finished->options;
    resetCamera(0);
    // A stored view keeps its roll, but flying needs one of the axes.
    const dvec3 given = options.up.value_or(scene.up);
    up_ = largestOf(abs(given)) == length(given) ? directionOf(given) : scene.up;
    panel.reset();
    panelSummoned_ = false;
    if (options.scene.empty()) {
      const Camera& start = scene.cameras.at(0).camera;
      panel = Panel::standingAt(start.eye + start.axes() * dvec3(1.55, -0.85, 2.1), 0.95,
                                start.eye + start.axes()[0] * 0.6, up_);
    }
    if (window.path) startTour(*std::exchange(window.path, std::nullopt));
  }
  for (const std::string& warning : finished->warnings) {
    listener.warn(warning);
    say(warning);
  }
}

void Session::advance(double seconds) {
  if (loader && loader->done()) finishLoading();
  dirty |= loader != nullptr || isMoving();
  if (!message.empty() && (messageSeconds_ -= seconds) < 0) say("");
  if (!stage) return;
  const bool wantsBaking = options.settings.light != settings().light;
  if (!loader && (wantsBaking || watcher_.changed())) {
    loader = std::make_unique<Loader>(options);
    reloading_ = true;
  }
  if (isMoving() && !paused) options.time += seconds;
  if (!tour) return;
  tourSeconds += paused ? 0 : seconds;
  camera = tour->cameraAt(tourSeconds);
  tour->applyChanges(tourSeconds, options);
  if (tourSeconds > tour->duration()) stopTour();
}

Settings Session::settings() const {
  Settings now = settingsFor(options, size());
  if (now.light == Light::Baked && stage->scene().lighting.lightmaps.empty())
    now.light = Light::Auto;
  return now;
}

void Session::move(const dvec3& direction, double seconds) {
  if (!stage || direction == dvec3(0)) return;
  stopTour();
  // A level is walked through, and a model is flown around.
  const Scene& scene = stage->scene();
  fly(camera, direction * (seconds * speed * scene.radius() * (scene.cameras.empty() ? 0.8 : 0.14)),
      up_);
  dirty = true;
}

void Session::turn(const dvec2& radians) {
  if (!stage || radians == dvec2(0)) return;
  stopTour();
  look(camera, radians * std::min(camera.fov / 70, 1.0), up_);
  dirty = true;
}

/// 0 is the view that the scene opened with.
void Session::resetCamera(int number) {
  stopTour();
  const Scene& scene = stage->scene();
  if (number > 0 && !scene.cameras.empty()) {
    options.cameraNumber = (number - 1) % static_cast<int>(scene.cameras.size()) + 1;
    camera = scene.cameras[options.cameraNumber - 1].camera;
    say("camera " + std::to_string(options.cameraNumber) + " " +
        scene.cameras[options.cameraNumber - 1].name);
  } else {
    camera = cameraFor(home_, scene, 1.0 * viewport.x / viewport.y);
  }
  options.fov = camera.fov;
  dirty = true;
}

void Session::takeScreenshot() {
  Image picture(size().x, size().y);
  Options shot = options;
  shot.settings = settings();
  stage->draw(camera, shot.settings, options.time, framebufferOf(picture));
  std::error_code ignored;
  std::filesystem::create_directories(window.screenshotFolder, ignored);
  say("saved " +
      textOf(writeNumberedFile(window.screenshotFolder, "spanline", ".png",
                               encodeCapture(picture, shot, camera, window.screenshotFolder))));
}

void Session::recordPoint() {
  recorded_.points.emplace_back().camera = camera;
  std::error_code ignored;
  std::filesystem::create_directories(window.screenshotFolder, ignored);
  if (recordedFile_.empty())
    recordedFile_ =
        writeNumberedFile(window.screenshotFolder, "spanline", ".path", pathText(recorded_));
  replaceFile(recordedFile_, pathText(recorded_));
  say("point " + std::to_string(recorded_.points.size()) + " recorded in " + textOf(recordedFile_));
}

void Session::startTour(CameraPath path) {
  stopTour();
  beforeTour_ = options;
  tour = std::move(path);
  tourSeconds = 0;
}

void Session::stopTour() {
  if (!tour) return;
  tour.reset();
  beforeTour_.time = options.time;
  options = beforeTour_;
}

void Session::toggleTour() {
  if (tour) return stopTour();
  startTour(recorded_.points.size() > 1 ? recorded_ : readPath(tourFile(options)));
}

void Session::togglePanel() {
  panelSummoned_ = !panelSummoned_;
  panel.reset();
  if (!panelSummoned_) return;
  const double reach = 0.1 * stage->scene().radius();
  panel = Panel::standingAt(camera.eye + camera.axes()[2] * reach,
                            reach * std::tan(glm::radians(camera.fov) / 2) * 1.3, camera.eye, up_);
}

bool Session::panelShows() {
  if (!panel || panelSummoned_) return panel.has_value();
  const dvec3 toPanel = panel->plane.pointAt({Panel::kWidth / 2, Panel::kHeight / 2}) - camera.eye;
  const std::optional<Pick> wall = stage->pick({camera.eye, toPanel}, options.time);
  return hud && !tour && (!wall || wall->distance > length(toPanel));
}

bool Session::pressPanel() {
  dirty = true;
  return stage && panelShows() && panel->press(projection(), pointer, options);
}

}  // namespace spanline
