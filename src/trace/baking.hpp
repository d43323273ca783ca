#pragma once

#include "scene/scene.hpp"
#include "spanline/loading.hpp"

namespace spanline {

/// Gives a scene that has no lightmaps some: those stored beside its file if they still fit it,
/// else newly baked.
void ensureLightmaps(Scene& scene, int threads, const Listener& listener);

}  // namespace spanline
