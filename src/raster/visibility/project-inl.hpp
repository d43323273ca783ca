// From a cluster's vertices to its polygons' outlines on the screen.

/// Where a vertex is. A polygon with all its vertices outside the same side is not in the band.
enum Outside : int {
  LeftOfPicture = 1,
  RightOfPicture = 2,
  AboveBand = 4,
  BelowBand = 8,
  BehindEye = 16,
  NeedsClipping = 32,
};

/// The projection in floats. A vertex gives the same bits in whichever cluster it is, which is
/// what keeps a mesh watertight.
class Projector {
 public:
  HWY_INLINE Projector(const Frame& frame, const Band& band)
      : matrix_(transpose(frame.projection.toClip())),
        half_(frame.target.width / 2.0, frame.target.height / 2.0),
        near_(static_cast<float>(frame.near)),
        // 256 steps to a pixel: fixed point, kept in floats, which hold it exactly.
        steps_(frame.settings.snapVertices ? 1 : 256),
        // A pixel of margin, as snapping moves a vertex.
        side_(1 + 1 / half_.x),
        above_(1 - static_cast<float>(band.top - 1) / half_.y),
        below_(1 - static_cast<float>(band.top + band.rows + 1) / half_.y) {
    const dvec3 eye = frame.projection.eye() - frame.scene.origin;
    eye_ = eye;
    eyeRemainder_ = eye - dvec3(eye_);
  }

  HWY_INLINE void project(const Vertices& vertices, const Cluster& cluster,
                          Band::Projected& out) const {
    // `lookUp` reads six vectors, however few the vertices.
    if (out.x.size() < cluster.vertexCount + 6 * Vertices::kSlack) {
      out.outside.resize(cluster.vertexCount + 6 * Vertices::kSlack);
      for (auto* array : {&out.x, &out.y, &out.w, &out.column, &out.row, &out.nearness}) {
        array->resize(out.outside.size());
      }
    }
    for (std::uint32_t i = 0; i < cluster.vertexCount; i += kLanes) {
      const std::size_t vertex = cluster.firstVertex + i;
      const Floats dx = load(&vertices.x[vertex]) - all(eye_.x) - all(eyeRemainder_.x);
      const Floats dy = load(&vertices.y[vertex]) - all(eye_.y) - all(eyeRemainder_.y);
      const Floats dz = load(&vertices.z[vertex]) - all(eye_.z) - all(eyeRemainder_.z);
      const Floats x = dx * all(matrix_[0].x) + dy * all(matrix_[0].y) + dz * all(matrix_[0].z);
      const Floats y = dx * all(matrix_[1].x) + dy * all(matrix_[1].y) + dz * all(matrix_[1].z);
      const Floats w = dx * all(matrix_[2].x) + dy * all(matrix_[2].y) + dz * all(matrix_[2].z);
      const Floats guard = w * all(static_cast<float>(kGuardBand));
      const auto behind = w < all(near_);
      const auto clipped = hn::Or(behind, hn::Max(hn::Abs(x), hn::Abs(y)) > guard);
      const Floats nearness = hn::IfThenElse(clipped, all(-1.0F), all(1.0F) / w);
      store(x, &out.x[i]);
      store(y, &out.y[i]);
      store(w, &out.w[i]);
      store(nearness, &out.nearness[i]);
      store(columnOf(x, nearness), &out.column[i]);
      store(rowOf(y, nearness), &out.row[i]);
      store(flag(hn::Neg(x) > w * all(side_), LeftOfPicture) |
                flag(x > w * all(side_), RightOfPicture) | flag(y > w * all(above_), AboveBand) |
                flag(y < w * all(below_), BelowBand) | flag(behind, BehindEye) |
                flag(clipped, NeedsClipping),
            &out.outside[i]);
    }
  }

  /// Column, row and 1/w of a vertex that clipping made or kept.
  HWY_INLINE vec3 project(const dvec3& clip) const {
    const Floats nearness = all(1.0F) / all(std::max(static_cast<float>(clip.z), near_));
    return {hn::GetLane(snapped(columnOf(all(static_cast<float>(clip.x)), nearness))),
            hn::GetLane(snapped(rowOf(all(static_cast<float>(clip.y)), nearness))),
            hn::GetLane(nearness)};
  }

  HWY_INLINE Floats snapped(Floats pixels) const {
    return floored(pixels * all(steps_) + all(0.5F)) * all(step_);
  }
  HWY_INLINE float snapped(float pixels) const { return hn::GetLane(snapped(all(pixels))); }

  float near() const { return near_; }
  const vec2& half() const { return half_; }

 private:
  static HWY_INLINE Ints flag(hn::Mask<decltype(kF)> holds, int bits) {
    return hn::IfThenElseZero(hn::RebindMask(kI, holds), all(bits));
  }

  HWY_INLINE Floats columnOf(Floats x, Floats nearness) const {
    return all(half_.x) + x * nearness * all(half_.x);
  }
  HWY_INLINE Floats rowOf(Floats y, Floats nearness) const {
    return all(half_.y) - y * nearness * all(half_.y);
  }

  glm::mat3 matrix_;
  vec3 eye_{};
  vec3 eyeRemainder_{};
  vec2 half_;
  float near_;
  float steps_;
  float step_ = 1 / steps_;
  float side_;
  float above_;
  float below_;
};
