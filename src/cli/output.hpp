#pragma once

// What a command may write, checked before it starts its work. Each refusal is a `UsageError`.

#include <filesystem>
#include <span>

namespace spanline {

/// Refuses a name for -o that is a folder's, or that promises another format than PNG.
void checkPictureName(const std::filesystem::path& name);

/// Refuses to replace anything but a writable PNG that is none of `inputs`.
void checkPictureOutput(const std::filesystem::path& file,
                        std::span<const std::filesystem::path> inputs);

/// Refuses to replace anything but writable stored light.
void checkLightOutput(const std::filesystem::path& file);

}  // namespace spanline
