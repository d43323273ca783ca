#pragma once

// Mistyped words on the command line. Each function throws `UsageError` if it finds one.

#include <CLI/CLI.hpp>

namespace spanline {

/// Without a command, the first word is a scene. One that cannot be a scene was meant as a command
/// if it is close to one, or if the rest of the line could not be `parsed` for the window.
void refuseMistypedCommand(const std::string& word, const CLI::App& app, bool parsed);

/// After parsing has failed: names the first option that the command does not have.
void refuseUnknownOption(const CLI::App& app);

}  // namespace spanline
