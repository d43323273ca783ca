#pragma once

#include <string_view>

#include "scene/material.hpp"

namespace spanline {

/// Through stb_image. Throws `Error` with the cause.
Image decodeImage(std::string_view bytes);

/// What an image's alpha is for: nothing, holes, or translucency.
Coverage coverageOf(const Image& image);

/// What shows in the place of a texture that is missing.
Image standInImage();

}  // namespace spanline
