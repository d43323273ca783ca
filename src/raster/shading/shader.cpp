#include "raster/shading/shader.hpp"

#include "raster/mapping/mip_rule.hpp"
#include "raster/shading/probing.hpp"

namespace spanline {

void Shader::beginFrame(const Frame& frame) {
  frame_ = &frame;
  counts_ = {};
  batches_.beginFrame(frame);
}

void Shader::drawBackground(std::span<const Run> runs) const {
  const Pixel colour = frame_->settings.background;
  // Blending keeps alpha multiplied in until the picture is finished.
  const vec4 rgba = colourOf(colour);
  frame_->kernels.drawColour(colour >= kOpaque ? colour : pixelOf({vec3(rgba) * rgba.a, rgba.a}),
                             runs, frame_->target);
}

bool Shader::drawUnmapped(const Look& look, std::span<const Run> runs) {
  const Frame& frame = *frame_;
  batches_.beginPolygon();
  if (look.isSky) {
    batches_.drawSky(look.material, runs);
    if (!frame.probes.empty()) probeSky(frame, look.polygon, runs);
    return true;
  }
  if (look.isPlain()) {
    frame.kernels.drawColour(pixelOf(look.material.colour) | kOpaque, runs, frame.target);
    return true;
  }
  return false;
}

template <class AnyRun, class Draw>
void Shader::forEachLevel(const Look& look, const Chart& chart, std::span<const AnyRun> runs,
                          std::vector<AnyRun>& selected, Draw draw) {
  const Frame& frame = *frame_;
  if (!frame.settings.mipmaps || look.mipLeader == nullptr) {
    draw(levelOf(frame, look, chart, 0, scratch_), runs);
    return;
  }
  const MipRule rule(chart.gradients.mapped(look.toTexels(frame, chart)),
                     dvec2(frame.target.width, frame.target.height) * 0.5,
                     look.mipLeader->levelCount());
  const int first = rule.levelAt(chart.greatestC);
  const int last =
      chart.leastC == chart.greatestC ? first : std::max(first, rule.levelAt(chart.leastC));
  if (first == last) {
    draw(levelOf(frame, look, chart, first, scratch_), runs);
    return;
  }
  for (int level = first; level <= last; ++level) {
    rule.select(runs, level, first, last, selected);
    if (!selected.empty())
      draw(levelOf(frame, look, chart, level, scratch_), std::span<const AnyRun>(selected));
  }
}

void Shader::findPieces(const Look& look, const Chart& chart, std::span<const Run> runs) {
  const Frame& frame = *frame_;
  const Settings& settings = frame.settings;
  pieces_.clear();
  if (settings.mapping == Mapping::Adaptive) {
    const glm::dmat2 toTexels(look.toTexels(frame, chart));
    for (const Run& run : runs) {
      counts_.divides +=
          addAdaptivePieces(chart.gradients, run, toTexels, settings.tolerance, pieces_);
    }
  } else {
    outline_.clear();
    for (const std::uint32_t vertex : frame.scene.cornersOf(frame.scene.polygons[look.polygon])) {
      outline_.push_back(frame.projection.toClip() *
                         (frame.scene.position(vertex) - frame.projection.eye()));
    }
    fan_.build(outline_, chart.plane, frame.projection, frame.near, settings.snapVertices);
    for (const Run& run : runs) fan_.addPieces(run, pieces_);
  }
}

void Shader::drawExact(const Look& look, const Chart& chart, std::span<const Run> runs) {
  const ShadingKernels& kernels = frame_->kernels;
  forEachLevel(look, chart, runs, levelRuns_, [&](const Level& level, std::span<const Run> part) {
    if (level.suitsSpanLoop)
      return kernels.drawExact(chart.gradients, part, level.texels, frame_->target);
    batches_.draw(look, chart, level, part, [&](std::span<const Run> some, const Batch& batch) {
      kernels.divide(chart.gradients, some, batch);
    });
  });
}

void Shader::drawSubdivided(const Look& look, const Chart& chart, std::span<const Run> runs) {
  const Frame& frame = *frame_;
  const int length = frame.settings.span;
  parts_.clear();
  for (const Run& run : runs) {
    parts_.push_back({run, run});
    counts_.divides += 1 + (run.length() + length - 2) / length;
  }
  forEachLevel<RunPart>(
      look, chart, parts_, levelParts_, [&](const Level& level, std::span<const RunPart> parts) {
        if (level.suitsStepping())
          return frame.kernels.drawSubdivided(chart.gradients, length, parts, level.texels,
                                              frame.target);
        batches_.draw(look, chart, level, parts,
                      [&](std::span<const RunPart> some, const Batch& batch) {
                        frame.kernels.subdivide(chart.gradients, length, some, batch);
                      });
      });
  if (!frame.probes.empty()) probeSubdivided(frame, look.polygon, runs);
}

void Shader::drawPieces(const Look& look, const Chart& chart, std::span<const Run> runs) {
  const Frame& frame = *frame_;
  findPieces(look, chart, runs);
  forEachLevel<Piece>(look, chart, pieces_, levelPieces_,
                      [&](const Level& level, std::span<const Piece> part) {
                        if (level.suitsStepping())
                          return frame.kernels.drawPieces(part, level.texels, frame.target);
                        batches_.draw(look, chart, level, part, frame.kernels.interpolate);
                      });
  if (!frame.probes.empty()) probePieces(frame, look.polygon, pieces_);
}

void Shader::drawConstantZ(const Look& look, const Chart& chart, std::span<const Run> runs) {
  counts_.divides += constantZ_.prepare(look.polygon, chart.gradients, runs, frame_->lines);
  forEachLevel(look, chart, runs, levelRuns_, [&](const Level& level, std::span<const Run> part) {
    batches_.draw(look, chart, level, part, [&](std::span<const Run> some, const Batch& batch) {
      int at = 0;
      for (const Run& run : some) {
        constantZ_.map(run, batch.p + at, batch.q + at);
        at += run.length();
      }
    });
  });
}

void Shader::shade(std::uint32_t polygon, std::span<const Run> runs) {
  const Look look(*frame_, polygon);
  if (drawUnmapped(look, runs)) return;
  std::uint64_t pixels = 0;
  for (const Run& run : runs) pixels += run.length();
  counts_.mappedPixels += pixels;
  const Chart chart(*frame_, polygon, runs);
  switch (frame_->settings.mapping) {
    case Mapping::Exact:
      counts_.divides += pixels;
      return drawExact(look, chart, runs);
    case Mapping::Span:
      return drawSubdivided(look, chart, runs);
    case Mapping::Affine:
    case Mapping::Adaptive:
      return drawPieces(look, chart, runs);
    case Mapping::ConstantZ:
      return drawConstantZ(look, chart, runs);
  }
}

void Shader::shadePoints(std::uint32_t polygon, const Run& run, std::span<const dvec3> points) {
  const Look look(*frame_, polygon);
  const std::span runs(&run, 1);
  if (drawUnmapped(look, runs)) return;
  counts_.mappedPixels += run.length();
  counts_.divides += run.length();
  // The chart's gradients choose the mip level, and have no part in the coordinates.
  const Chart chart(*frame_, polygon, runs);
  forEachLevel(look, chart, runs, levelRuns_, [&](const Level& level, std::span<const Run> part) {
    batches_.draw(look, chart, level, part, [&](std::span<const Run> one, const Batch& batch) {
      for (int i = 0; i < batch.count; ++i) {
        const vec2 point = chart.plane.coordinatesOf(points[one[0].x0 + i]);
        batch.p[i] = point.x;
        batch.q[i] = point.y;
      }
    });
  });
}

}  // namespace spanline
