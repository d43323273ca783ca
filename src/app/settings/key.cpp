#include "app/settings/key.hpp"

#include <map>

namespace spanline {

std::string nameOf(Key key) {
  const auto after = [key](Key first) { return static_cast<int>(key) - static_cast<int>(first); };
  if (key >= Key::A && key <= Key::Z) return {static_cast<char>('A' + after(Key::A))};
  if (key >= Key::Digit1 && key <= Key::Digit0)
    return std::to_string((after(Key::Digit1) + 1) % 10);
  if (key >= Key::F1 && key <= Key::F12) return "F" + std::to_string(after(Key::F1) + 1);
  const std::map<Key, std::string> others{
      {Key::Enter, "Enter"},   {Key::Escape, "Escape"},  {Key::Tab, "Tab"},
      {Key::Space, "Space"},   {Key::Minus, "-"},        {Key::Equals, "="},
      {Key::LeftBracket, "["}, {Key::RightBracket, "]"}, {Key::Right, "Right"},
      {Key::Left, "Left"},     {Key::Down, "Down"},      {Key::Up, "Up"},
      {Key::Comma, ","},       {Key::Period, "."},       {Key::Slash, "/"},
      {Key::Semicolon, ";"},   {Key::Apostrophe, "'"}};
  return others.contains(key) ? others.at(key) : "";
}

}  // namespace spanline
