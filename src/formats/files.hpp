#pragma once

// Whole files in and out. Each failure is an `Error` that names the file and the cause.

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace spanline {

/// A path as UTF-8, on any platform.
std::string textOf(const std::filesystem::path& path);
std::filesystem::path pathOf(std::string_view utf8);

/// Such as ".obj", in lower case.
std::string extensionOf(const std::filesystem::path& file);

/// Reads a regular file, or its first `most` bytes. A folder, a pipe or a device is refused.
std::string readFile(const std::filesystem::path& file, std::size_t most = SIZE_MAX);

/// Whether an existing file is marked read-only, or this user may not write it.
bool isReadOnly(const std::filesystem::path& file);

/// Throws what `replaceFile` would for a folder that is missing or takes no new files.
void checkWritable(const std::filesystem::path& file);

/// The file appears whole or not at all. What was there before stays until then, and passes on its
/// mode. A read-only file is refused.
void replaceFile(const std::filesystem::path& file, std::string_view bytes);

/// Writes `stem`-001`extension`, or the first number after it that is free. Makes `folder` if it is
/// missing.
std::filesystem::path writeNumberedFile(const std::filesystem::path& folder, std::string_view stem,
                                        std::string_view extension, std::string_view bytes);

}  // namespace spanline
