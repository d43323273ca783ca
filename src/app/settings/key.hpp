#pragma once

#include <string>

namespace spanline {

/// A key, by its place on the keyboard and named as on a US one, so that it works in any layout.
/// The values are the USB standard's codes for those places, which most platforms can supply.
enum class Key {
  None = 0,
  // clang-format off
  A = 4, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T, U, V, W, X, Y, Z,
  Digit1 = 30, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9, Digit0,
  Enter = 40, Escape, Tab = 43, Space, Minus, Equals, LeftBracket, RightBracket,
  Semicolon = 51, Apostrophe, Comma = 54, Period, Slash,
  F1 = 58, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12,
  Right = 79, Left, Down, Up,
  // clang-format on
};

/// Such as "W", "F12" or "Enter". It is empty for a code that has no name here.
std::string nameOf(Key key);

}  // namespace spanline
