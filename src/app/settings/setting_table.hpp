#pragma once

#include <functional>
#include <map>
#include <span>

#include "app/settings/key.hpp"
#include "app/settings/options.hpp"

namespace spanline {

/// The key that steps a setting, if there is one. With Shift it steps back.
struct KeyBinding {
  Key code = Key::None;
  std::string label;  ///< What the key does, for the help sheet.
};

/// One option, declared once. The command line, the keys, the help sheet, the reference and the
/// view stored in a picture are all derived from the table of these.
struct Setting {
  enum class Group { Scene, Camera, Mapping, Look, Speed };

  std::string name;  ///< The flag without its dashes, and the name in a stored view.
  Group group;
  std::string valueName;  ///< Such as "WxH" or "on|off".
  std::string help;       ///< One short line, for `--help`.
  std::string details;    ///< Whole sentences, for the reference and the man page.
  KeyBinding key;
  std::vector<std::string> steps;                  ///< The values that the key steps through.
  std::function<std::string(const Options&)> get;  ///< Empty if it is not set.
  std::function<void(Options&, const std::string&)> set;  ///< Throws `UsageError`.

  /// A switch is given as `--name` or `--no-name`, with no value.
  bool isSwitch() const { return valueName == "off|on"; }
};

/// "Scene", "Camera" and so on.
std::string nameOf(Setting::Group group);

/// In the order in which they apply: a preset comes before what may override it.
std::span<const Setting> settingTable();

const Setting& settingNamed(std::string_view name);

/// Values by the names of their settings, as on the command line or in a page's address.
using SettingValues = std::map<std::string, std::string>;

/// Sets them in the table's order, and ignores names that it lacks. Throws `UsageError`.
void applySettings(const SettingValues& values, Options& options);

/// The values that `applySettings` needs to turn the default options into these, but for the scene.
SettingValues changedSettings(const Options& options);

/// Sets a value as a button does, so that the choice shows. Throws `UsageError`.
void chooseSetting(const std::string& name, const std::string& value, Options& options);

/// Moves to the next (+1) or previous (−1) of the setting's steps, round and round.
void stepSetting(const Setting& setting, Options& options, int direction);

}  // namespace spanline
