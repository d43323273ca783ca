#include "geometry/camera.hpp"

#include <glm/gtc/matrix_transform.hpp>

namespace spanline {

dmat3 Camera::axes() const {
  const dvec3 forward = directionOf(target - eye);
  dvec3 right = cross(forward, directionOf(up));
  // Looking along `up` leaves "right" undefined, so the x axis stands in for it, or else y.
  for (const dvec3& axis : {dvec3(1, 0, 0), dvec3(0, 1, 0)}) {
    if (length(right) < 1e-9) right = axis - forward * dot(forward, axis);
  }
  right = directionOf(right);
  return {right, cross(right, forward), forward};
}

Camera Camera::carriedBy(const glm::dmat4& matrix) const {
  Camera carried = *this;
  carried.eye = matrix[3];
  carried.target = carried.eye - directionOf(matrix[2]) * distance(eye, target);
  carried.up = directionOf(matrix[1]);
  return carried;
}

Camera Camera::swungAbout(const dvec3& pivot, const dvec3& axis, double degrees) const {
  const dmat3 turn(glm::rotate(glm::dmat4(1), glm::radians(degrees), axis));
  Camera swung = *this;
  swung.eye = pivot + turn * (eye - pivot);
  swung.target = pivot + turn * (target - pivot);
  if (up != axis) swung.up = turn * up;
  return swung;
}

Projection::Projection(const Camera& camera, int width, int height, double pixelAspect)
    : width_(width),
      height_(height),
      orthographic_(camera.orthographic),
      znear_(camera.znear),
      targetDepth_(distance(camera.eye, camera.target)),
      eye_(camera.eye),
      axes_(camera.axes()) {
  const double halfHeight = camera.slope();
  const double halfWidth = halfHeight * pixelAspect * width / height;
  toClip_ = transpose(dmat3(axes_[0] / halfWidth, axes_[1] / halfHeight, axes_[2]));
  const dmat3 viewport({width / 2.0, 0, 0}, {0, -height / 2.0, 0}, {width / 2.0, height / 2.0, 1});
  toPixels_ = viewport * toClip_;
  fromPixels_ = inverse(toPixels_);
  if (!orthographic_) return;

  // Every point is divided by the target's depth instead of its own, which leaves w = 1.
  const double scale = 1 / targetDepth_;
  toPixels_ = viewport * dmat3(scale, 0, 0, 0, scale, 0, 0, 0, 0) * toClip_;
  toClip_ = dmat3(scale, 0, 0, 0, scale, 0, 0, 0, 1) * toClip_;
  eyeInPixels_ = viewport[2];
}

}  // namespace spanline
