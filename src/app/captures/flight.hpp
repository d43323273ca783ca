#pragma once

#include "app/captures/camera_path.hpp"
#include "app/captures/shot.hpp"

namespace spanline {

/// A sequence of frames. Each depends only on its number, so any part can be drawn alone.
class Flight {
 public:
  /// How long a turn or an orbit takes, unless it is given its frames.
  static constexpr double kUsualSeconds = 4;

  /// `path` is "still", "turn", "orbit" or a path file. Without `frames`, a turn or an orbit takes
  /// the usual time, and a path file takes as long as it says. If a clip plays, all but a path
  /// file last a whole number of its loops. The scene must outlive the flight.
  Flight(const std::string& path, std::optional<int> frames, const Options& options,
         const Scene& scene, double framesPerSecond = 60);

  /// Makes an orbit go round this point, and not its target.
  void orbitAbout(const dvec3& pivot) { pivot_ = pivot; }

  int frames() const { return frames_; }
  Shot shot(int frame) const;

 private:
  enum class Kind { Still, Turn, Orbit, File };

  void frameOrbit();

  const Scene& scene_;
  Kind kind_ = Kind::File;
  Shot first_;
  dvec3 axis_;
  dvec3 pivot_{0};  ///< What an orbit goes round.
  CameraPath path_;
  int frames_ = 1;
  double framesPerSecond_;
};

}  // namespace spanline
