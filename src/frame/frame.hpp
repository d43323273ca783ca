#pragma once

#include "frame/depth_scale.hpp"
#include "frame/drawing_log.hpp"
#include "frame/precision.hpp"
#include "frame/probes.hpp"
#include "scene/scene.hpp"
#include "spanline/settings.hpp"

namespace spanline {

inline bool isRayCaster(Method method) {
  return method == Method::Barycentric || method == Method::Tetrahedron;
}

/// All that a renderer is given to draw one picture.
struct Frame {
  const Scene& scene;
  const Settings& settings;  ///< Its light is never `Auto`: that choice has been made.
  Projection projection;
  double time;
  Framebuffer target;
  Probes* probes = nullptr;   ///< Where to record what is done at each pixel, if that is wanted.
  DrawingLog* log = nullptr;  ///< Where the textbook renderer lists its steps, if that is wanted.
  double near = nearPlaneOf(scene, projection);
  DepthScale depths{scene, projection};
  StyleValues styleValues = scene.lighting.styleValues(time);  ///< How bright each light is now.
  /// The level's own fog, or null if none is drawn. It would hide the view of the light.
  const LevelFog* levelFog =
      settings.levelFog && settings.fog == 0 && scene.fog && settings.view != View::Light
          ? &*scene.fog
          : nullptr;

  /// The gradient of a plane's inverse depth, from its gradients `g`, which must have c = 1/w.
  dvec3 inverseDepthGradient(const TexturePlane& plane, const Gradients& g) const {
    const dvec3& forward = projection.axes()[2];
    return depths.gradient(
        g, {projection.depthOf(plane.P), dot(plane.S, forward), dot(plane.T, forward)});
  }

  bool isProbed(const Rows& rows) const {
    return probes != nullptr && probes->widest().overlaps(rows);
  }

  /// What is drawn where no polygon is. Blending works on colours with their alpha multiplied in,
  /// and `finishPicture` divides it out again.
  Pixel backgroundPixel() const {
    const vec4 colour = colourOf(settings.background);
    return colour.a == 1 ? settings.background : pixelOf({vec3(colour) * colour.a, colour.a});
  }
};

}  // namespace spanline
