#pragma once

#include "raster/mapping/constant_z.hpp"
#include "raster/mapping/pieces.hpp"
#include "raster/shading/batch_shader.hpp"

namespace spanline {

/// Colours the visible runs of polygons: applies the mapping, splits the runs by mip level, and
/// hands them to the span loop or, if the material needs more, to a `BatchShader`.
/// One for each thread.
class Shader {
 public:
  void beginFrame(const Frame& frame);

  void shade(std::uint32_t polygon, std::span<const Run> runs);
  /// For ray casters, which know the point in the world at each x of a run and need no mapping.
  void shadePoints(std::uint32_t polygon, const Run& run, std::span<const dvec3> points);
  void drawBackground(std::span<const Run> runs) const;

  /// The parts of the last runs that a cut-out or blended polygon covered solidly.
  std::span<const Run> covered() const { return batches_.covered(); }
  const FrameCounts& counts() const { return counts_; }

 private:
  /// Draws what needs no coordinates on the polygon: sky and plain colour. False if this does.
  bool drawUnmapped(const Look& look, std::span<const Run> runs);
  void drawExact(const Look& look, const Chart& chart, std::span<const Run> runs);
  void drawSubdivided(const Look& look, const Chart& chart, std::span<const Run> runs);
  void drawPieces(const Look& look, const Chart& chart, std::span<const Run> runs);
  void drawConstantZ(const Look& look, const Chart& chart, std::span<const Run> runs);
  void findPieces(const Look& look, const Chart& chart, std::span<const Run> runs);
  /// Calls `draw(level, runs)` for the parts of the runs at each mip level.
  template <class AnyRun, class Draw>
  void forEachLevel(const Look& look, const Chart& chart, std::span<const AnyRun> runs,
                    std::vector<AnyRun>& selected, Draw draw);

  const Frame* frame_ = nullptr;
  FrameCounts counts_;
  BatchShader batches_;
  SurfaceScratch scratch_;
  AffineFan fan_;
  ConstantZMapper constantZ_;
  std::vector<dvec3> outline_;
  std::vector<Run> levelRuns_;
  std::vector<RunPart> parts_;
  std::vector<RunPart> levelParts_;
  std::vector<Piece> pieces_;
  std::vector<Piece> levelPieces_;
};

}  // namespace spanline
