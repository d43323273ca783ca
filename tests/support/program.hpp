#pragma once

#include <gmock/gmock.h>
#include <sys/wait.h>

#include "support/files.hpp"

namespace spanline::test {

using testing::HasSubstr;

/// Runs the real program in a copy of the fixtures, with its output in the files "out" and "err".
class Program : public testing::Test {
 protected:
  void SetUp() override { std::filesystem::copy(sourceFile("tests/fixtures"), folder.path()); }

  /// `before` is a command for the shell, such as a ulimit.
  int run(const std::string& arguments, const std::string& before = "true") {
    return WEXITSTATUS(std::system(
        ("cd '" + folder.path().string() + "' && " + before +
         " && env -u DISPLAY -u WAYLAND_DISPLAY -u SDL_VIDEODRIVER '" SPANLINE_PROGRAM "' " +
         arguments + " >out 2>err")
            .c_str()));
  }
  std::string read(const char* name) const { return contentsOf(folder.path() / name); }

  TempFolder folder;
};

}  // namespace spanline::test
