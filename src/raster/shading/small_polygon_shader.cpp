#include "raster/shading/small_polygon_shader.hpp"

#include <hwy/cache_control.h>

#include <cstring>

#include "raster/shading/fast_paths.hpp"
#include "shading/gouraud.hpp"

namespace spanline {

void SmallPolygonShader::beginFrame(const ShadingFrame& frame, Prober& prober) {
  prober_ = &prober;
  frame_ = &frame;
  counts_ = {};
  material_ = kNone;
  batch_.polygonCount = batch_.pixelCount = 0;
  // Under baked light, what is still has lightmaps, so only the moving instances are tried.
  const std::vector<MovingInstance>& instances = frame.scene.instances;
  firstPolygon_ = 0;
  if (frame.settings.light == Light::Baked)
    firstPolygon_ = instances.empty() ? kNone : instances[0].firstPolygon;
  if (!allowsSmallPolygonBatch(frame)) firstPolygon_ = kNone;
}

void SmallPolygonShader::beginBand(const Rows& rows) {
  batch_.top = rows.top;
  batch_.probesLevels =
      frame_->isProbed(rows) && frame_->probes->rowsOf(Reading::Level).overlaps(rows);
}

void SmallPolygonShader::changeState(std::uint32_t polygon) {
  flush();
  const ShadingState state(*frame_, polygon);
  material_ = frame_->scene.polygons[polygon].material;
  instance_ = frame_->settings.light == Light::Baked ? frame_->scene.instanceOf(polygon) : nullptr;
  stateSuits_ = !needsBatchShader(state.material);
  grid_ = state.lightGrid;
  batch_.hasGridLight = grid_ != nullptr;
  batch_.fullbright = grid_ != nullptr ? state.fullbright : nullptr;
  batch_.map = &state.material.base;
  batch_.texture = state.texture;
  batch_.shaded = state.shaded;
  batch_.hasVertexColours = state.hasVertexColours;
  batch_.linear = state.colourIsLinear();
  batch_.colour = state.colour();
}

[[gnu::flatten]] bool SmallPolygonShader::add(std::uint32_t polygon, std::span<const Span> spans) {
  const Scene& scene = frame_->scene;
  if (frame_->settings.light == Light::Baked && scene.lighting.lightmaps[polygon].width > 0 &&
      !scene.instanceOf(polygon)->displaced)
    return false;

  // A batch has one shading state, so a polygon with another starts a new batch.
  const Polygon& shape = scene.polygons[polygon];
  if (shape.material != material_ || isVertexColoured(scene, shape) != batch_.hasVertexColours ||
      (instance_ != nullptr && polygon - instance_->firstPolygon >= instance_->polygonCount))
    changeState(polygon);
  if (!stateSuits_) return false;

  // List the polygon's pixels, and give up if a span is too long or there are too many.
  using Quad [[gnu::vector_size(16)]] = int;
  const int slot = batch_.polygonCount;
  int* const first = &batch_.pixels[batch_.pixelCount];
  const Framebuffer target = frame_->target;
  int count = 0;
  for (const Span span : spans) {
    if (span.length() > SmallPolygonBatch::kLongestSpan ||
        count + span.length() > SmallPolygonBatch::kMostPixelsEach)
      return false;

    // Always write a longest span, as a loop of varying length would be mispredicted. The next span
    // overwrites the excess.
    const int pixel = SmallPolygonBatch::pixel(slot, span.y - batch_.top, span.x0);

    for (int i = 0; i < SmallPolygonBatch::kLongestSpan; i += 4) {
      const Quad four = Quad{0, 1, 2, 3} + i + pixel;
      std::memcpy(first + count + i, &four, sizeof four);
    }
    count += span.length();
    hwy::Prefetch(target.row(span.y) + span.x0);
  }

  // Keep the polygon, and draw the batch if that fills it.
  batch_.firstPixel[slot] = SmallPolygonBatch::pixel(slot, spans[0].y - batch_.top, spans[0].x0);
  vertices_[slot] = scene.basisVertices(shape);
  batch_.pixelCount += count;
  counts_.spans += spans.size();
  if (frame_->probes != nullptr) prober_->probeSimple({.polygon = polygon, .divided = true}, spans);
  if (++batch_.polygonCount == SmallPolygonBatch::kMostPolygons) flush();
  return true;
}

[[gnu::flatten]] void SmallPolygonShader::gatherCorners() {
  const Vertices& from = frame_->scene.vertices;
  auto& values = batch_.values;
  const auto forEachCorner = [&](auto gather) {
    for (int i = 0, count = batch_.polygonCount; i < count; ++i) {
      for (int corner = 0; corner < 3; ++corner) gather(i, corner, vertices_[i][corner]);
    }
  };

  // Copy the positions, laid out so that a vector loads one corner of several polygons.
  forEachCorner([&](int i, int corner, std::uint32_t vertex) {
    batch_.positions[0][corner][i] = from.x[vertex];
    batch_.positions[1][corner][i] = from.y[vertex];
    batch_.positions[2][corner][i] = from.z[vertex];
  });

  // Copy the UVs and the vertex colours, if the shading state uses them.
  if (batch_.texture != nullptr) {
    const dvec2* const uvs = from.uvs.empty() ? nullptr : from.uvs.data();
    forEachCorner([&](int i, int corner, std::uint32_t vertex) {
      values[SmallPolygonBatch::U][corner][i] = uvs != nullptr ? uvs[vertex].x : 0;
      values[SmallPolygonBatch::V][corner][i] = uvs != nullptr ? uvs[vertex].y : 0;
    });
  }
  if (batch_.hasVertexColours) {
    forEachCorner([&](int i, int corner, std::uint32_t vertex) {
      for (int k = 0; k < 3; ++k)
        values[SmallPolygonBatch::Red + k][corner][i] = from.colours[vertex][k];
    });
  }

  // Light the corners for Gouraud shading.
  for (int i = 0; i < batch_.polygonCount && batch_.shaded; ++i) {
    const GouraudShading gouraud(*frame_, vertices_[i]);
    for (int corner = 0; corner < 3; ++corner)
      values[SmallPolygonBatch::Light][corner][i] = gouraud.shadeAt(vertices_[i][corner]);
  }

  // Or light them from their instance's grid.
  for (int i = 0; i < batch_.polygonCount && grid_ != nullptr; ++i) {
    const glm::mat3 light = lightFromGrid(*frame_, *grid_, vertices_[i]);
    for (int corner = 0; corner < 3; ++corner) {
      for (int k = 0; k < 3; ++k)
        values[SmallPolygonBatch::GridRed + k][corner][i] = light[corner][k];
    }
  }
}

void SmallPolygonShader::flush() {
  if (batch_.polygonCount == 0) return;
  gatherCorners();
  // Pad with the last pixel, so that the lanes past the end have a real pixel to work on.
  std::fill_n(&batch_.pixels[batch_.pixelCount], SmallPolygonBatch::kSlack,
              batch_.pixels[batch_.pixelCount - 1]);
  frame_->kernels.drawSmallPolygons(*frame_, batch_);
  counts_.mappedPixels += batch_.pixelCount;
  counts_.divides += batch_.pixelCount;
  batch_.polygonCount = batch_.pixelCount = 0;
}

}  // namespace spanline
