#pragma once

#include "viewer/keys.hpp"

namespace spanline {

/// Turns SDL's events, held keys and game controllers into changes of a session.
class Input {
 public:
  void handle(const SDL_Event& event, Session& session);
  /// Applies what is held down. False if nothing is.
  bool applyHeld(Session& session, double seconds) const;

  // Where the viewport is, for the pointer.
  dvec2 pixelsPerPoint{1};
  dvec2 viewportCorner{0};

 private:
  enum class Drag { None, Look, Panel, Divider };

  void moveMouse(const SDL_MouseMotionEvent& motion, Session& session);

  Drag drag_ = Drag::None;
  int dragged_ = 0;
  std::unique_ptr<SDL_GameController, void (*)(SDL_GameController*)> controller_{
      nullptr, SDL_GameControllerClose};
};

}  // namespace spanline
