#include "app/session/session.hpp"

#include "app/captures/stored_view.hpp"
#include "formats/files.hpp"

namespace spanline {

Session::Session(const Options& first, WindowOptions given, Listener reports)
    : options(first),
      window(std::move(given)),
      listener(std::move(reports)),
      loader(std::make_unique<Loader>(first, window.onProgress)) {}

void Session::advance(double seconds) {
  dirty |= loader != nullptr;
  dirty |= notices.advance(seconds);
  if (loader && loader->done()) finishLoading();
  if (!context) return;
  attempt([&] { reloadIfNeeded(); });
  if (slowMotion) {
    dirty |= isMoving();
    return slowMotion->advance(seconds);
  }

  const double elapsed = paused ? 0 : seconds;
  if (animated_ || tour) options.time += elapsed;
  if (tour) {
    dirty |= tour->advance(elapsed, camera, options);
    if (tour->isOver()) stopTour();
  }
  // The pacer notices any move of the camera or the clock. With no machine it holds nothing back.
  if (!options.machine) pacer.secondsPerFrame = 0;
  dirty |= pacer.advance(seconds, {camera, options.time});
}

bool Session::isMoving() const {
  if (!context) return false;
  if (slowMotion) return !slowMotion->paused && !slowMotion->isFinished();
  return ((tour || animated_) && !paused) || shown() != Moment{camera, options.time};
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
    options = lastDrawn_->options;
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
  if (now.light == Light::Baked && context->scene().lighting.lightmaps.empty())
    now.light = Light::Auto;
  return now;
}

void Session::takeScreenshot() {
  const glm::ivec2 whole = options.size.value_or(viewport);
  Image picture(whole.x, whole.y);
  Options shot = options;
  shot.settings = settings();
  const bool tooLarge = !fitsEnlarged(whole, shot.scale);
  if (tooLarge) shot.scale = glm::ivec2(1);
  context->draw(camera, shot.settings, options.time, framebufferOf(picture));
  say("saved " +
      textOf(writeNumberedFile(window.screenshotFolder, "spanline", ".png",
                               encodeCapture(picture, shot, camera, window.screenshotFolder))) +
      (tooLarge ? " at its own size, as --scale would take it past the limit" : ""));
}

void Session::recordPoint() {
  const std::string file = textOf(recorder_.add(camera, window.screenshotFolder));
  say("point " + std::to_string(recorder_.path().points.size()) + " recorded in " + file);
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
