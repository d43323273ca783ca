#pragma once

#include "trace/light_sampler.hpp"

namespace spanline {

/// The light at some points. One that is inside a wall has none.
using LightSamples = std::vector<std::optional<LightSampler::Layers>>;

/// The mean of the samples that have light.
LightSampler::Layers meanLightOf(const LightSamples& samples);

/// Turns the light at each sample of a lightmap into its layers of bytes, which it returns. The
/// lightmap gets the styles of those layers that are not dark.
std::vector<Pixel> encodeLayers(std::span<const LightSampler::Layers> samples,
                                std::span<const std::uint8_t> styles, Lightmap& map);

}  // namespace spanline
