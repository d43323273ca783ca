#pragma once

// What the bundled scene's clip moves.

#include "model.hpp"

namespace spanline::demo {

constexpr double kLoopSeconds = 8;

struct Banner {
  dvec3 centre;
  double degrees;  ///< How far it is turned about y, from facing along z.
  double halfWidth;
};

/// Hangs banners, which morph targets blow about. At rest they hang flat.
void addBanners(Model& model, std::span<const Banner> banners);

/// Adds doves that circle `centre` once in each loop. At rest they are scaled to nothing.
void addDoves(Model& model, const dvec3& centre);

}  // namespace spanline::demo
