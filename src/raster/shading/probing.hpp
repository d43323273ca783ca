#pragma once

// Records what the shader did at each pixel, in frames that have probes.

#include "raster/shading/look.hpp"

namespace spanline {

void probeBatch(const Frame& frame, const Look& look, const Chart& chart, int level,
                std::span<const Run> runs, const Batch& batch, const Pixel* colours);

// These two mark the pieces and the divides, after `probeBatch`.
void probeSubdivided(const Frame& frame, std::uint32_t polygon, std::span<const Run> runs);
void probePieces(const Frame& frame, std::uint32_t polygon, std::span<const Piece> pieces);

void probeSky(const Frame& frame, std::uint32_t polygon, std::span<const Run> runs);

}  // namespace spanline
