#pragma once

// Whole files in and out. Each failure is an `Error` that names the file and the cause.

#include <filesystem>
#include <string>
#include <string_view>

namespace spanline {

/// A path as UTF-8, on any platform.
std::string textOf(const std::filesystem::path& path);
std::filesystem::path pathOf(std::string_view utf8);

/// Reads a regular file; a folder, a pipe or a device is refused.
std::string readFile(const std::filesystem::path& file);

/// The file appears whole or not at all, and what was there before stays until then.
void replaceFile(const std::filesystem::path& file, std::string_view bytes);

/// Writes `stem`-001`extension` in `folder`, or the first number after it that is free.
std::filesystem::path writeNumberedFile(const std::filesystem::path& folder, std::string_view stem,
                                        std::string_view extension, std::string_view bytes);

}  // namespace spanline
