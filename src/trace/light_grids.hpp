#pragma once

#include "trace/light_sampler.hpp"

namespace spanline {

/// Gives `lighting` a grid over the space that each moving instance passes through, with about
/// `cells` in them all. It goes through the scene's poses, and leaves it at rest.
void bakeLightGrids(Scene& scene, const LightSampler& sampler, std::size_t cells, int rays,
                    int threads, const Listener& listener, Lighting& lighting);

}  // namespace spanline
