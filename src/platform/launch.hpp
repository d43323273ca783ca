#pragma once

// How the program meets whatever started it. The posix and windows folders each have their own way.

#include <cstdio>
#include <string>
#include <string_view>
#include <vector>

namespace spanline {

struct Launch {
  std::vector<std::string> arguments;  ///< In UTF-8, without the program's own name.
  /// Whether it was started from its icon, so that nobody sees what it prints. The arguments are
  /// then the files that were dropped there.
  bool fromIcon = false;
};

/// Reads the arguments, and readies the standard streams. Call it first.
Launch launch(int argc, char** argv);

/// Writes bytes as they are, or to a console as the UTF-8 text that they spell. Returns false if
/// that fails, with the cause in `errno`.
bool writeToStream(std::FILE* stream, std::string_view bytes);

}  // namespace spanline
