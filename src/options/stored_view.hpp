#pragma once

// The view that each PNG we write carries. docs/captures.md has the format.

#include "options/options.hpp"

namespace spanline {

/// A PNG file's bytes: `picture`, enlarged as the options ask, with its view stored inside.
/// `folder` is where the file will be, from which the scene's path is stored.
std::string encodeCapture(const Image& picture, Options options, const Camera& camera,
                          const std::filesystem::path& folder);

/// `picture` at `options.scale`.
Image enlarged(const Image& picture, const Options& options);

/// The text that is stored, and back. Paths in it are relative to `folder`.
std::string viewText(const Options& options, const std::filesystem::path& folder);
Options parseViewText(const std::string& text, const std::filesystem::path& folder);

/// Whether a file is a PNG with a stored view, as against any other picture or scene.
bool hasStoredView(const std::filesystem::path& file);

/// The options that made a PNG. Throws `Error` if it has none, or if its scene has moved and
/// `scene`, which takes the stored scene's place, is empty.
Options readStoredView(const std::filesystem::path& png, const std::filesystem::path& scene = {});

}  // namespace spanline
