#pragma once

#include "viewer/controllers.hpp"
#include "viewer/keys.hpp"

namespace spanline {

/// Turns SDL's events, held keys and game controllers into changes of a session.
class Input {
 public:
  void handle(const SDL_Event& event, Session& session);
  /// Applies what is held down. False if nothing is.
  bool applyHeld(Session& session, double seconds) const;
  /// Sleeps until there is an event, or it is time to look at the controllers, the watched files
  /// and the messages that time out.
  void sleep() const { SDL_WaitEventTimeout(nullptr, controllers_.any() ? 50 : 250); }

  // Where the viewport is, for the pointer.
  dvec2 pixelsPerPoint{1};
  dvec2 viewportCorner{0};

 private:
  enum class Drag { None, Look, Panel, Divider };

  void handleDrop(const SDL_DropEvent& drop, Session& session);
  void moveMouse(const SDL_MouseMotionEvent& motion, Session& session);

  Drag drag_ = Drag::None;
  int dragged_ = 0;
  /// The files so far of a drop that has begun. SDL sends them one at a time.
  std::optional<std::vector<std::filesystem::path>> dropping_;
  Controllers controllers_;
};

}  // namespace spanline
