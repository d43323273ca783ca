#pragma once

// Spanline as a library: load or build a scene, and draw it into your own pixels.

#include <array>
#include <memory>
#include <vector>

#include "spanline/loading.hpp"
#include "spanline/settings.hpp"

namespace spanline {

using Point = std::array<double, 3>;

/// In the scene file's own coordinates.
struct Viewpoint {
  Point eye{0, 0, 0};
  Point target{0, 0, -1};
  Point up{0, 1, 0};
  double fov = 70;  ///< Vertical, in degrees.
};

/// A scene made in code. Its faces are two-sided, and their textures repeat.
struct Model {
  struct Vertex {
    Point position{};
    std::array<double, 2> uv{};  ///< (0, 0) is the texture's top left, (1, 1) its bottom right.
  };
  /// A colour, times a texture if there is one. Both are 0xAARRGGBB.
  struct Paint {
    std::uint32_t colour = 0xFFFFFFFF;
    int textureWidth = 0;
    std::vector<std::uint32_t> texels{};  ///< Whole rows, the top one first.
  };
  struct Face {
    std::vector<Vertex> vertices;  ///< Three or more. A face may be concave.
    std::size_t paint = 0;
  };

  std::vector<Paint> paints{Paint{}};
  std::vector<Face> faces{};
};

class Stage;

/// Owns a scene and draws it. Use each from one thread at a time. Failures throw `Error`.
class Renderer {
 public:
  /// Opens an OBJ, glTF, GLB, BSP, PAK or image file.
  explicit Renderer(const std::filesystem::path& file, const LoadOptions& options = {},
                    const Listener& listener = {});
  explicit Renderer(const Model& model);
  Renderer(Renderer&& other) noexcept;
  Renderer& operator=(Renderer&& other) noexcept;
  ~Renderer();

  /// The file's first camera, or one that frames the scene in a picture of this width / height.
  Viewpoint startView(double aspect = 1) const;

  /// Writes every pixel of `target`. `time`, in seconds, moves sky, water and lights.
  FrameCounts draw(const Viewpoint& view, const Framebuffer& target, const Settings& settings = {},
                   double time = 0);

 private:
  std::unique_ptr<Stage> stage_;
};

}  // namespace spanline
