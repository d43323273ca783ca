#pragma once

// The camera and settings that each PNG we write carries. docs/captures.md has the format.

#include "app/settings/options.hpp"

namespace spanline {

/// Encodes `picture` as a PNG, enlarged as the options ask, with its view stored inside. `folder`
/// is where the file will be, as the scene's path is stored relative to it.
std::string encodeCapture(const Image& picture, Options options, const Camera& camera,
                          const std::filesystem::path& folder);

/// Whether a picture of `size` stays within the limit when it is enlarged by `scale`.
bool fitsEnlarged(const glm::ivec2& size, const glm::ivec2& scale);
/// The size of a picture enlarged by `scale`. Throws `UsageError` if that is past the limit.
glm::ivec2 enlargedSize(const glm::ivec2& size, const glm::ivec2& scale);

/// Makes each pixel a block. Throws `UsageError` likewise.
Image enlarged(Image picture, const glm::ivec2& scale);

/// The width and height of a pixel as a ratio, when a picture of `size` is shown.
glm::ivec2 pixelShapeOf(const Options& options, const glm::ivec2& size);

/// These convert options to the stored JSON text and back. Paths in it are relative to `folder`.
std::string viewText(const Options& options, const std::filesystem::path& folder);
Options parseViewText(const std::string& text, const std::filesystem::path& folder);

/// The options that made a PNG. Throws `Error` if it has none, or if its scene has moved and
/// `scene`, which takes the stored scene's place, is empty.
Options readStoredView(const std::filesystem::path& png, const std::filesystem::path& scene = {});

}  // namespace spanline
