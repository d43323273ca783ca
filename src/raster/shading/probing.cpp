#include "raster/shading/probing.hpp"

#include "raster/mapping/constant_z.hpp"

namespace spanline {
namespace {

Probe& probeAt(const Frame& frame, int x, int y) {
  return frame.probes[static_cast<std::size_t>(y) * frame.target.width + x];
}

}  // namespace

void probeBatch(const Frame& frame, const Look& look, const Chart& chart, int level,
                std::span<const Run> runs, const Batch& batch, const Pixel* colours) {
  const glm::dmat2 toTexels =
      look.mipLeader != nullptr ? glm::dmat2(look.toTexels(frame, chart)) : glm::dmat2(0);
  const Mapping mapping = frame.settings.mapping;
  const LineFamily lines(chart.gradients.J);
  const Pixel leastAlpha = look.material.leastAlpha();
  int i = 0;
  for (const Run& run : runs) {
    for (int x = run.x0; x < run.x1; ++x, ++i) {
      if (colours[i] >> 24U < leastAlpha) continue;
      const dvec2 centre = run.centreOf(x);
      const double nearness = chart.gradients.nearnessAt(centre);
      const dvec2 error = toTexels * (dvec2(batch.p[i], batch.q[i]) - chart.gradients.at(centre));
      // A pixel that snapping put past the plane's horizon has no exact answer to differ from.
      const bool meaningful = nearness > 0 && isFinite(vec2(error));
      probeAt(frame, x, run.y) = {
          look.polygon,
          meaningful ? static_cast<float>(1 / nearness) : 0,
          meaningful ? vec2(error) : vec2(0),
          static_cast<std::uint8_t>(level),
          look.mipLeader != nullptr,
          mapping == Mapping::Exact,
          mapping == Mapping::ConstantZ && (lines.lineAt(x, run.y) & 1) != 0};
    }
  }
}

void probeSubdivided(const Frame& frame, std::uint32_t polygon, std::span<const Run> runs) {
  const int length = frame.settings.span;
  for (const Run& run : runs) {
    for (int i = 0, last = run.length() - 1; i <= last; ++i) {
      Probe& probe = probeAt(frame, run.x0 + i, run.y);
      if (probe.polygon != polygon) continue;
      probe.oddPiece = std::min(i, last - 1) / length % 2 == 1;
      probe.divided = i % length == 0 || i == last;
    }
  }
}

void probePieces(const Frame& frame, std::uint32_t polygon, std::span<const Piece> pieces) {
  const bool divides = frame.settings.mapping != Mapping::Affine;
  const auto continues = [&](std::size_t i) {
    return i < pieces.size() && pieces[i].y == pieces[i - 1].y && pieces[i].x0 == pieces[i - 1].x1;
  };
  bool odd = false;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const Piece& piece = pieces[i];
    odd = i > 0 && continues(i) && !odd;
    for (int x = piece.x0; x < piece.x1; ++x) {
      Probe& probe = probeAt(frame, x, piece.y);
      if (probe.polygon != polygon) continue;
      probe.oddPiece = odd;
      probe.divided = divides && (x == piece.x0 || (x == piece.x1 - 1 && !continues(i + 1)));
    }
  }
}

void probeSky(const Frame& frame, std::uint32_t polygon, std::span<const Run> runs) {
  for (const Run& run : runs)
    std::fill_n(&probeAt(frame, run.x0, run.y), run.length(), Probe{polygon});
}

}  // namespace spanline
