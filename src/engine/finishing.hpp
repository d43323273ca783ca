#pragma once

#include "picture/palette.hpp"
#include "spanline/settings.hpp"

namespace spanline {

/// Applies the last steps to a drawn picture: straight (not premultiplied) alpha, brightness and
/// colour depth. It costs nothing if none is asked for. Only `Colours::Indexed` needs `palette`.
void finishPicture(const Framebuffer& target, const Settings& settings, const PaletteMap* palette);

}  // namespace spanline
