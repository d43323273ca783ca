#pragma once

#include <SDL.h>

#include "viewer/session.hpp"

namespace spanline {

/// Keys go by their place on the keyboard, so they work in any layout.
void pressKey(Session& session, SDL_Scancode key, bool shift, bool control);

/// For the help sheet: each key, what it does, and its present value.
std::vector<std::array<std::string, 3>> keyRows(const Session& session);

}  // namespace spanline
