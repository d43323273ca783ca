#pragma once

// What a command may write, checked before it starts its work. Each refusal is a `UsageError`.

#include <filesystem>
#include <span>

namespace spanline {

enum class Output { Png, Gif, SheetLayout, StoredLight };

/// Refuses a name for -o that is a folder's, or that promises another format than `kind`.
void checkPictureName(const std::filesystem::path& name, Output kind = Output::Png);

/// Refuses to replace anything but a writable file of the same kind that is none of `inputs`.
void checkOutput(const std::filesystem::path& file, Output kind,
                 std::span<const std::filesystem::path> inputs = {});

}  // namespace spanline
