#pragma once

#include "scene/scene.hpp"
#include "spanline/loading.hpp"

namespace spanline {

enum class BakeQuality { Quick, Fine };

/// Gives a scene lightmaps, with soft shadows, ambient occlusion and one bounce. The light comes
/// from its lamps and emissive materials, or else from a sun; and from the sky, if there is a sun.
void bakeLight(Scene& scene, BakeQuality quality, int threads, const Listener& listener);

}  // namespace spanline
