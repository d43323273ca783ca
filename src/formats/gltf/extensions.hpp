#pragma once

#include <nlohmann/json.hpp>

#include "spanline/loading.hpp"

namespace spanline::gltf {

/// Refuses a file that requires an extension without which it cannot be drawn, and warns of the
/// other extensions that are left out.
void checkExtensions(const nlohmann::json& document, const Listener& listener);

}  // namespace spanline::gltf
