#include "app/session/session.hpp"

#include "app/settings/setting_table.hpp"

namespace spanline {

Session::Session(const Options& first, WindowOptions given, Listener reports)
    : options(first),
      window(std::move(given)),
      listener(std::move(reports)),
      loader(std::make_unique<Loader>(first, window.onProgress)) {}

void Session::advance(double seconds) {
  dirty |= loader != nullptr;
  dirty |= notices.advance(seconds);
  reportScreenshots();
  if (loader && loader->done()) finishLoading();
  if (!context) return;
  attempt([&] { reloadIfNeeded(); });
  if (slowMotion) {
    dirty |= isMoving();
    slowMotion->advance(seconds);
  } else {
    advanceClock(seconds);
  }
  if (gif) advanceGif(seconds);
}

void Session::advanceClock(double seconds) {
  const double elapsed = paused ? 0 : seconds;
  if (animated_ || tour) options.time += elapsed;
  if (tour) {
    dirty |= tour->advance(elapsed, camera, options);
    if (tour->isOver()) stopTour();
  }
  rideCamera();
  // The pacer notices any move of the camera or the clock. With no machine it holds nothing back.
  if (!options.machine) pacer.secondsPerFrame = 0;
  dirty |= pacer.advance(seconds, {camera, options.time});
}

bool Session::isMoving() const {
  if (!context) return false;
  if (gif || !screenshots_.isEmpty()) return true;
  if (slowMotion) return !slowMotion->paused && !slowMotion->isFinished();
  return ((tour || animated_) && !paused) || shown() != Moment{camera, options.time};
}

bool Session::isAmbient() const {
  // The bundled scene's clip is scenery, but a user's own is what they have come to see.
  return !tour && !loader && !slowMotion && !options.machine && !gif &&
         (options.scene.empty() || !context || clip() == kRestPose);
}

bool Session::attempt(const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const std::bad_alloc&) {
    say("there is not enough memory for that");
  } catch (const std::exception& error) {
    say(error.what());
  }
  listener.warn(notices.message());
  return false;
}

void Session::drawOrGoBack(const std::function<void()>& draw) {
  if (attempt(draw)) {
    if (context) lastDrawn_ = {options, shown().camera};
    return;
  }
  stopTour();
  slowMotion.reset();
  if (lastDrawn_) {
    // A reload may have taken away the clip that was last drawn.
    const std::string animation = options.settings.animation;
    options = lastDrawn_->options;
    options.settings.animation = animation;
    jumpTo(lastDrawn_->camera);
  } else {
    // There is no view to go back to, so drawing is tried again only at the next input.
    dirty = false;
  }
  lastDrawn_.reset();
}

void Session::say(const std::string& text) {
  notices.say(text);
  dirty = true;
}

glm::ivec2 Session::size() const {
  // Recording a replay of a very large window would take seconds, for pixels too small to watch.
  constexpr int kMostReplayRows = 1200;
  return options.size.value_or(
      max(viewport / (slowMotion ? (viewport.y - 1) / kMostReplayRows + 1 : 1), 1));
}

Settings Session::settings() const {
  Settings now = settingsFor(options, size());
  if (context->needsBaking(now)) now.light = Light::Auto;
  return now;
}

void Session::choose(const std::string& name, const std::string& value) {
  if (name == "animation") return playClip(context->scene().rig.clipNamed(value));
  chooseSetting(name, value, options);
  followSetting(name);
}

void Session::followSetting(const std::string& name) {
  dirty = true;
  if (name == "fov" || name == "projection") slowMotion.reset();
  if (name == "fov") camera.fov = options.fov.value_or(camera.fov);
  if (name == "projection") changeProjection();
}

void Session::startTour(CameraPath path) {
  stopTour();
  slowMotion.reset();
  paused = false;
  helpPage = 0;
  tour.emplace(std::move(path), options);
  tour->advance(0, camera, options);
  jumpTo(camera);
}

void Session::stopTour() {
  if (!tour) return;
  options = tour->optionsAfter(options);
  tour.reset();
  dirty = true;
}

void Session::toggleTour() {
  if (tour) {
    slowMotion.reset();
    return stopTour();
  }
  if (recorder_.path().points.size() > 1) return startTour(recorder_.path());
  const std::filesystem::path file = tourFile(options);
  if (std::error_code ignored; std::filesystem::exists(file, ignored))
    return startTour(readPath(file));
  say("This scene has no tour. To make one, press F4 at two or more places, and then Enter. The "
      "lesson is in the bundled scene, which opens when no file is named.");
}

void Session::toggleSlowMotion() {
  if (slowMotion) return slowMotion.reset();
  // On a period machine, the view to freeze is the one that is on the screen.
  const Moment frozen = shown();
  slowMotion.emplace().magnifier = hasKeyboard;
  if (!attempt([&] { slowMotion->record(*context, frozen, settings(), size()); }))
    return slowMotion.reset();
  camera = frozen.camera;
  options.time = frozen.time;
  captured = inspector = false;
  helpPage = 0;
  notices.say("");
}

void Session::escape() {
  captured = false;
  notices = {};
  if (helpPage > 0) {
    helpPage = 0;
  } else if (slowMotion) {
    slowMotion.reset();
  } else if (tour) {
    stopTour();
  } else {
    fullScreen = false;
  }
}

}  // namespace spanline
