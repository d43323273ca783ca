#include "viewer/keys.hpp"

#include "lab/canvas.hpp"
#include "options/setting_table.hpp"

namespace spanline {
namespace {

/// A key that is not a setting's. It either acts, or toggles a flag.
struct Action {
  std::vector<SDL_Scancode> keys;
  const char* help;
  void (*act)(Session&);
  bool Session::*flag = nullptr;
};

void scaleSpan(Session& session, double factor) {
  const Settings& settings = session.options.settings;
  const int length = settings.mapping == Mapping::Exact ? 1 : settings.span;
  settingNamed("span").set(session.options,
                           std::to_string(std::clamp(static_cast<int>(length * factor), 1, 1024)));
}

std::vector<Action> actions() {
  return {
      {{SDL_SCANCODE_LEFTBRACKET}, "halve the span", [](Session& s) { scaleSpan(s, 0.5); }},
      {{SDL_SCANCODE_RIGHTBRACKET}, "double the span", [](Session& s) { scaleSpan(s, 2); }},
      {{SDL_SCANCODE_F12, SDL_SCANCODE_P}, "screenshot", [](Session& s) { s.takeScreenshot(); }},
      {{SDL_SCANCODE_R}, "reset the camera", [](Session& s) { s.resetCamera(0); }},
      {{SDL_SCANCODE_J},
       "next camera",
       [](Session& s) { s.resetCamera(s.options.cameraNumber + 1); }},
      {{SDL_SCANCODE_RETURN}, "tour", [](Session& s) { s.toggleTour(); }},
      {{SDL_SCANCODE_F4}, "record a point", [](Session& s) { s.recordPoint(); }},
      {{SDL_SCANCODE_O}, "control panel", [](Session& s) { s.togglePanel(); }},
      {{SDL_SCANCODE_ESCAPE}, "free the mouse", [](Session& s) { s.captured = s.help = false; }},
      {{SDL_SCANCODE_I}, "inspector", nullptr, &Session::inspector},
      {{SDL_SCANCODE_SPACE}, "pause time", nullptr, &Session::paused},
      {{SDL_SCANCODE_F1, SDL_SCANCODE_H}, "help", nullptr, &Session::help},
      {{SDL_SCANCODE_F2}, "HUD", nullptr, &Session::hud},
      {{SDL_SCANCODE_F11}, "full screen", nullptr, &Session::fullScreen},
  };
}

}  // namespace

void pressKey(Session& session, SDL_Scancode key, bool shift, bool control) {
  session.quit |= control && key == SDL_SCANCODE_Q;
  if (control || !session.stage) return;
  session.dirty = true;
  if (key == SDL_SCANCODE_0) settingNamed("mapping").set(session.options, "affine");
  if (key >= SDL_SCANCODE_1 && key <= SDL_SCANCODE_9)
    settingNamed("span").set(session.options, std::to_string(1 << (key - SDL_SCANCODE_1)));
  for (const Action& action : actions()) {
    if (std::ranges::count(action.keys, key) == 0) continue;
    if (action.act != nullptr) return action.act(session);
    session.*action.flag = !(session.*action.flag);
  }
  for (const Setting& setting : settingTable()) {
    if (setting.key.empty() || setting.key != SDL_GetScancodeName(key)) continue;
    stepSetting(setting, session.options, shift ? -1 : 1);
    session.camera.fov = session.options.fov.value_or(session.camera.fov);
    session.say(setting.name + " " + setting.get(session.options));
  }
}

std::vector<std::array<std::string, 3>> keyRows(const Session& session) {
  std::vector<std::array<std::string, 3>> rows{
      {"WASD Q E", "fly, down, up", ""},
      {"Shift, wheel", "faster, speed", decimal(session.speed, 2)},
      {"mouse, arrows", "look", ""},
      {"1 to 9, 0", "span, affine", describeMapping(session.options.settings)}};
  for (const Setting& setting : settingTable()) {
    if (!setting.key.empty())
      rows.push_back({setting.key, setting.name, setting.get(session.options).substr(0, 12)});
  }
  for (const Action& action : actions()) {
    std::string names;
    for (const SDL_Scancode key : action.keys)
      names += (names.empty() ? "" : ", ") +
               std::string(key == SDL_SCANCODE_RETURN ? "Enter" : SDL_GetScancodeName(key));
    rows.push_back(
        {names, action.help, action.flag == nullptr ? "" : (session.*action.flag ? "on" : "off")});
  }
  rows.push_back({"Ctrl+Q", "quit", ""});
  return rows;
}

}  // namespace spanline
