#include "viewer/input.hpp"

#include <utility>

#include "formats/files.hpp"

namespace spanline {
namespace {

/// A key with one of these is a shortcut of the desktop's, such as Super+2 or Alt+Tab.
constexpr int kDesktopModifiers = KMOD_ALT | KMOD_GUI;

}  // namespace

void Input::handleDrop(const SDL_DropEvent& drop, Session& session) {
  const std::unique_ptr<char, void (*)(void*)> text(drop.file, SDL_free);
  if (drop.type == SDL_DROPBEGIN) dropping_.emplace();
  if (drop.type == SDL_DROPFILE && dropping_) dropping_->push_back(pathOf(text.get()));
  if (drop.type == SDL_DROPFILE && !dropping_) session.open(std::array{pathOf(text.get())});
  if (drop.type == SDL_DROPCOMPLETE && dropping_)
    session.open(*std::exchange(dropping_, std::nullopt));
}

void Input::moveMouse(const SDL_MouseMotionEvent& motion, Session& session) {
  constexpr double kRadiansPerPoint = 0.003;
  if (!session.captured)
    session.pointer = dvec2(motion.x, motion.y) * pixelsPerPoint - viewportCorner;
  session.dirty |= session.panel.has_value();
  dragged_ += std::abs(motion.xrel) + std::abs(motion.yrel);
  if (session.captured || drag_ == Drag::Look)
    session.turn(dvec2(motion.xrel, motion.yrel) * kRadiansPerPoint);
  if (drag_ == Drag::Panel) session.pressPanel();
  if (drag_ == Drag::Divider) {
    session.message.clear();
    session.options.settings.split = std::clamp(session.pointer.x / session.viewport.x, 0.0, 1.0);
    session.dirty = true;
  }
}

void Input::handle(const SDL_Event& event, Session& session) {
  if (event.type == SDL_QUIT) {
    session.quit = true;
  } else if (event.type == SDL_WINDOWEVENT || event.type == SDL_RENDER_DEVICE_RESET) {
    session.dirty = true;
  } else if (event.type == SDL_KEYDOWN && event.key.repeat == 0 &&
             (event.key.keysym.mod & kDesktopModifiers) == 0) {
    const SDL_Keysym& key = event.key.keysym;
    pressKey(session,
             key.sym == SDLK_q && (key.mod & KMOD_CTRL) != 0 ? SDL_SCANCODE_Q : key.scancode,
             (key.mod & KMOD_SHIFT) != 0, (key.mod & KMOD_CTRL) != 0);
  } else if (event.type == SDL_MOUSEMOTION) {
    moveMouse(event.motion, session);
  } else if (event.type == SDL_MOUSEBUTTONDOWN) {
    if (!session.captured)
      session.pointer = dvec2(event.button.x, event.button.y) * pixelsPerPoint - viewportCorner;
    const std::optional<double>& split = session.options.settings.split;
    const bool onDivider =
        split && !session.captured &&
        std::abs(*split * session.viewport.x - session.pointer.x) < 16 * pixelsPerPoint.x;
    drag_ = session.pressPanel() ? Drag::Panel : (onDivider ? Drag::Divider : Drag::Look);
    dragged_ = 0;
  } else if (event.type == SDL_MOUSEBUTTONUP) {
    session.captured |= drag_ == Drag::Look && dragged_ < 5;
    drag_ = Drag::None;
  } else if (event.type == SDL_MOUSEWHEEL) {
    const int away =
        event.wheel.direction == SDL_MOUSEWHEEL_FLIPPED ? -event.wheel.y : event.wheel.y;
    session.speed = std::clamp(session.speed * std::pow(1.25, away), 0.01, 100.0);
    session.say("speed " + std::to_string(std::lround(100 * session.speed)) + "%");
  } else if (event.type >= SDL_DROPFILE && event.type <= SDL_DROPCOMPLETE) {
    handleDrop(event.drop, session);
  } else if (event.type == SDL_CONTROLLERDEVICEADDED || event.type == SDL_CONTROLLERDEVICEREMOVED) {
    controllers_.reopen();
  }
}

bool Input::applyHeld(Session& session, double seconds) const {
  const Uint8* keys = SDL_GetKeyboardState(nullptr);
  const bool inShortcut = (SDL_GetModState() & (kDesktopModifiers | KMOD_CTRL)) != 0;
  const auto held = [&](SDL_Scancode key) { return inShortcut ? 0 : keys[key]; };
  const auto stick = [&](SDL_GameControllerAxis axis) { return controllers_.tilt(axis); };
  const dvec3 direction(
      held(SDL_SCANCODE_D) - held(SDL_SCANCODE_A) + stick(SDL_CONTROLLER_AXIS_LEFTX),
      held(SDL_SCANCODE_E) - held(SDL_SCANCODE_Q) + stick(SDL_CONTROLLER_AXIS_TRIGGERRIGHT) -
          stick(SDL_CONTROLLER_AXIS_TRIGGERLEFT),
      held(SDL_SCANCODE_W) - held(SDL_SCANCODE_S) - stick(SDL_CONTROLLER_AXIS_LEFTY));
  const dvec2 turning(
      held(SDL_SCANCODE_RIGHT) - held(SDL_SCANCODE_LEFT) + stick(SDL_CONTROLLER_AXIS_RIGHTX),
      held(SDL_SCANCODE_DOWN) - held(SDL_SCANCODE_UP) + stick(SDL_CONTROLLER_AXIS_RIGHTY));
  session.move(direction * ((SDL_GetModState() & KMOD_SHIFT) != 0 ? 3.0 : 1.0), seconds);
  session.turn(turning * (1.8 * seconds));
  return direction != dvec3(0) || turning != dvec2(0);
}

}  // namespace spanline
