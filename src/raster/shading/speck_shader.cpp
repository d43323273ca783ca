#include "raster/shading/speck_shader.hpp"

#include <hwy/cache_control.h>

#include <cstring>

#include "raster/shading/facing.hpp"

namespace spanline {

void SpeckShader::beginFrame(const Frame& frame) {
  frame_ = &frame;
  counts_ = {};
  material_ = kNone;
  specks_.polygonCount = specks_.pixelCount = 0;
  enabled_ = frame.settings.mapping == Mapping::Exact && asksOnlyForColour(frame);
}

void SpeckShader::changeLook(std::uint32_t polygon) {
  flush();
  const Look look(*frame_, polygon);
  material_ = frame_->scene.polygons[polygon].material;
  lookSuits_ = hasOnlyColour(look.material);
  specks_.map = &look.material.base;
  specks_.texture = look.texture;
  specks_.shaded = look.shaded;
  specks_.varies = look.varies;
  specks_.linear = look.colourIsLinear();
  specks_.colour = look.colour();
}

[[gnu::flatten]] bool SpeckShader::add(std::uint32_t polygon, std::span<const Run> runs) {
  const Scene& scene = frame_->scene;
  const Polygon& shape = scene.polygons[polygon];
  if (shape.material != material_ || hasVertexColours(scene, shape) != specks_.varies)
    changeLook(polygon);
  if (!lookSuits_) return false;

  using Quad [[gnu::vector_size(16)]] = int;
  const int place = specks_.polygonCount;
  int* const first = &specks_.pixels[specks_.pixelCount];
  const Framebuffer target = frame_->target;
  int count = 0;
  for (const Run run : runs) {
    if (run.length() > Specks::kLongestRun || count + run.length() > Specks::kMostPixelsEach)
      return false;
    // Always the longest, which the next run overwrites: a loop's end would be mispredicted.
    const int pixel = Specks::pixel(place, run.y - specks_.top, run.x0);

    for (int i = 0; i < Specks::kLongestRun; i += 4) {
      const Quad four = Quad{0, 1, 2, 3} + i + pixel;
      std::memcpy(first + count + i, &four, sizeof four);
    }
    count += run.length();
    hwy::Prefetch(target.row(run.y) + run.x0);
  }
  specks_.firstPixel[place] = Specks::pixel(place, runs[0].y - specks_.top, runs[0].x0);
  vertices_[place] = scene.basisVertices(shape);
  specks_.pixelCount += count;
  if (++specks_.polygonCount == Specks::kMostPolygons) flush();
  return true;
}

[[gnu::flatten]] void SpeckShader::gatherCorners() {
  const Vertices& from = frame_->scene.vertices;
  auto& values = specks_.values;
  const auto forEachCorner = [&](auto gather) {
    for (int i = 0, count = specks_.polygonCount; i < count; ++i) {
      for (int corner = 0; corner < 3; ++corner) gather(i, corner, vertices_[i][corner]);
    }
  };
  forEachCorner([&](int i, int corner, std::uint32_t vertex) {
    specks_.positions[0][corner][i] = from.x[vertex];
    specks_.positions[1][corner][i] = from.y[vertex];
    specks_.positions[2][corner][i] = from.z[vertex];
  });
  if (specks_.texture != nullptr) {
    const dvec2* const uvs = from.uvs.empty() ? nullptr : from.uvs.data();
    forEachCorner([&](int i, int corner, std::uint32_t vertex) {
      values[Specks::U][corner][i] = uvs != nullptr ? uvs[vertex].x : 0;
      values[Specks::V][corner][i] = uvs != nullptr ? uvs[vertex].y : 0;
    });
  }
  if (specks_.varies) {
    forEachCorner([&](int i, int corner, std::uint32_t vertex) {
      for (int k = 0; k < 3; ++k) values[Specks::Red + k][corner][i] = from.colours[vertex][k];
    });
  }
  for (int i = 0; i < specks_.polygonCount && specks_.shaded; ++i) {
    const Facing facing(*frame_, vertices_[i]);
    for (int corner = 0; corner < 3; ++corner)
      values[Specks::Light][corner][i] = facing.shadeAt(vertices_[i][corner]);
  }
}

void SpeckShader::flush() {
  if (specks_.polygonCount == 0) return;
  gatherCorners();
  // The lanes past the end draw the last pixel again.
  std::fill_n(&specks_.pixels[specks_.pixelCount], Specks::kSlack,
              specks_.pixels[specks_.pixelCount - 1]);
  frame_->kernels.drawSpecks(*frame_, specks_);
  counts_.mappedPixels += specks_.pixelCount;
  counts_.divides += specks_.pixelCount;
  specks_.polygonCount = specks_.pixelCount = 0;
}

}  // namespace spanline
