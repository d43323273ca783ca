#pragma once

#include <nlohmann/json.hpp>

#include "engine/render_context.hpp"

namespace spanline {

/// Draws and measures the pictures of the tutorial's live figures. The shapes of its JSON are in
/// page/protocol.ts.
class Figures {
 public:
  /// Takes a `FigureRequest`, and returns its `Measures`.
  nlohmann::json answer(const nlohmann::json& request);

  Image picture;

 private:
  RenderContext& bundledScene();
  Scene wallOn(const TexturePlane& plane);

  std::unique_ptr<RenderContext> bundled_;
  std::optional<Material> chequer_;
};

}  // namespace spanline
