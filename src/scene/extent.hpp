#pragma once

#include "scene/scene.hpp"

namespace spanline {

/// Points whose convex hull holds a scene, all through one clip.
struct Extent {
  dvec3 origin;  ///< The rest is measured from here.
  Box box{};
  std::vector<vec3> points{};

  dvec3 centre() const { return origin + dvec3(box.centre()); }
  double radius() const { return length(dvec3(box.size())) / 2; }

  /// The extent of all this as it turns about the line through `pivot` along `axis`.
  Extent revolved(const dvec3& pivot, const dvec3& axis) const;
};

/// The scene may be in any pose. A `velocity` is taken away from all its movement, as if it were
/// seen by someone who walks along with it.
Extent extentOf(const Scene& scene, std::size_t clip = kRestPose, const dvec3& velocity = dvec3(0));

/// The box around the scene at one moment of a clip, relative to its origin.
Box boxAt(const Scene& scene, std::size_t clip, double time);

}  // namespace spanline
