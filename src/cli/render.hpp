#pragma once

// The three kinds of file that `render` writes. Each checks its output before it draws.

#include "cli/commands.hpp"
#include "cli/report.hpp"

namespace spanline {

/// What was written, for --json.
struct Rendered {
  std::vector<std::string> files;
  glm::ivec2 size;
};

Rendered renderFrames(RenderContext& context, const Options& options, const CommandFlags& flags);
Rendered renderGif(RenderContext& context, const Options& options, const CommandFlags& flags);
Rendered renderSheet(RenderContext& context, const Options& options, const CommandFlags& flags);

/// The first frame that --frame-range asks for, and the one after the last, out of `count`.
glm::ivec2 frameRangeOf(const CommandFlags& flags, int count);

}  // namespace spanline
