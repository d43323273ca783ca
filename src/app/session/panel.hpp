#pragma once

#include "app/settings/options.hpp"
#include "picture/area.hpp"

namespace spanline {

/// A control panel that stands in the scene. It is a texture on a plane like any other, so the
/// gradients that draw it also say which button is under the pointer, from any angle.
struct Panel {
  static constexpr int kWidth = 240;
  static constexpr int kHeight = 150;

  /// A button, or a heading if it has no setting. Its area is in the panel's own texels.
  struct Item {
    Area area;
    std::string label;  ///< A button's label is also the value that it sets.
    std::string setting{};
    bool lit = false;

    bool operator==(const Item&) const = default;
  };

  TexturePlane plane;  ///< Its s and t count the panel's own texels.

  /// Makes a panel `depth` ahead of the eye that appears in `area` of the picture. It is turned by
  /// `turn` radians about its right edge, the left one going away.
  static Panel appearingIn(const Projection& projection, const Area& area, double depth,
                           double turn);
  static std::vector<Item> itemsFor(const Options& options);

  /// The panel's texel under a pixel, if there is one.
  std::optional<dvec2> texelAt(const Projection& projection, const dvec2& pixel) const;
  /// Works the button under a pixel. Returns false if the pixel is not on the panel.
  bool press(const Projection& projection, const dvec2& pixel, Options& options) const;
  /// A rectangle of the picture that holds all that shows of the panel.
  Area boundsIn(const Projection& projection) const;
};

}  // namespace spanline
