#pragma once

#include <CLI/CLI.hpp>

#include "app/settings/setting_table.hpp"

namespace spanline {

/// Adds SCENE, --from and a flag for each setting to a command.
class ViewFlags {
 public:
  explicit ViewFlags(CLI::App& command);
  ViewFlags(const ViewFlags&) = delete;
  ViewFlags& operator=(const ViewFlags&) = delete;

  /// Call after parsing. `defaults` hold unless a flag or --from says otherwise. Throws
  /// `UsageError`, or `Error` for a bad --from file.
  Options options(const SettingValues& defaults = {}) const;

 private:
  std::string scene_;
  std::string from_;
  SettingValues given_;
};

}  // namespace spanline
