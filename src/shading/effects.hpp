#pragma once

// Quake's two moving materials. Lengths are in the texels of its own textures, and speeds in
// texels a second.

#include "frame/frame.hpp"

namespace spanline {

// A liquid ripples: each of s and t is moved by a wave in the other.
constexpr double kRipplePeriod = 128;
constexpr double kRippleHeight = 8;
constexpr double kRippleSpeed = 20;

/// The ripple's wave is a parabola of height 1, mixed with this share of its own square. That is
/// within 0.001 of a sine, and far cheaper.
constexpr double kRippleSquareShare = 0.225;

// A sky is two layers that drift over a flattened dome. It is looked up by the direction of view,
// so the polygon that shows it has no part in its coordinates.
enum class SkyLayer { Back, Front };

constexpr double kSkySize = 128;
/// From a point on the dome, which reaches 1 at the horizon, to a layer's normalised UV.
constexpr double kSkyScale = 378 / kSkySize;

/// How far a layer has drifted along both axes, in normalised UV.
inline double skyDrift(SkyLayer layer, double time) {
  return (layer == SkyLayer::Front ? 16 : 8) * time / kSkySize;
}

/// Takes a screen point to a direction. Made a unit vector, its x and y are the point on the dome.
inline dmat3 toDome(const Frame& frame) {
  constexpr double kFlattening = 3;
  const dvec3& up = frame.scene.up;
  const dvec3 corner = frame.projection.directionThrough({0, 0});
  return transpose(dmat3(dvec3(1, 0, 0), cross(up, dvec3(1, 0, 0)), kFlattening * up)) *
         dmat3(frame.projection.directionThrough({1, 0}) - corner,
               frame.projection.directionThrough({0, 1}) - corner, corner);
}

}  // namespace spanline
