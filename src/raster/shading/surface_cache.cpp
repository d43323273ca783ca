#include "raster/shading/surface_cache.hpp"

#include "scene/memory.hpp"

namespace spanline {
namespace {

/// The ring holds this many texels for each pixel of the picture, within the two limits below.
constexpr std::size_t kTexelsPerPixel = 3;
constexpr std::size_t kLeastTexels = 3 << 20;
constexpr std::size_t kMostTexels = 64 << 20;

}  // namespace

void SurfaceCache::layOut(const Scene& scene) {
  // Each polygon has a slot for its summed light, and one for each mip level.
  polygons_.clear();
  reserveLarge(polygons_, scene.polygons.size());
  std::size_t slotCount = 0;
  for (std::uint32_t polygon = 0; polygon < scene.polygons.size(); ++polygon) {
    polygons_.push_back({surfaceLayoutOf(scene, polygon), slotCount});
    slotCount += 1 + (polygons_.back().layout ? polygons_.back().layout->levelCount : 0);
  }
  slots_ = std::vector<Slot>(slotCount);
}

void SurfaceCache::beginFrame(std::size_t picturePixels) {
  // Grow the ring to suit the picture, which empties it.
  const std::size_t wanted = std::clamp(kTexelsPerPixel * picturePixels, kLeastTexels, kMostTexels);
  if (wanted > ring_.size()) {
    // It grows by at least half, so that dragging a window larger does not empty it at every step.
    const std::size_t size = std::min(std::max(wanted, ring_.size() * 3 / 2), kMostTexels);
    ring_ = {};
    reserveLarge(ring_, size);
    ring_.resize(size);
    for (Slot& slot : slots_) slot.position = -1;
    next_ = oldestKept_ = 0;
  }

  // Nothing that a frame has used may be overwritten during it, so a quarter of the ring is freed
  // beforehand.
  oldestKept_ = std::max(oldestKept_, next_ - static_cast<std::int64_t>(ring_.size()) * 3 / 4);
}

/// Reserves room in the ring, without a lock. Returns its position, or −1 if the ring is full.
std::int64_t SurfaceCache::allocate(std::int64_t texels) {
  const auto size = static_cast<std::int64_t>(ring_.size());
  for (std::int64_t seen = next_;;) {
    // A surface must be contiguous, so one that would cross the ring's end starts at its beginning.
    const std::int64_t toEnd = size - seen % size;
    const std::int64_t position = texels <= toEnd ? seen : seen + toEnd;
    if (position + texels > oldestKept_ + size) return -1;
    if (next_.compare_exchange_weak(seen, position + texels)) return position;
  }
}

template <class Build>
TexelGrid SurfaceCache::cached(std::size_t index, std::uint64_t stamp, int width, int height,
                               std::vector<Pixel>& overflow, Build build) {
  Slot& slot = slots_[index];
  const auto isReady = [&] { return slot.stamp == stamp && slot.position >= oldestKept_; };
  const auto kept = [&] { return TexelGrid{&ring_[slot.position % ring_.size()], width, height}; };

  // A hit needs no lock. After a miss, check again under the lock, as another thread may have built
  // it meanwhile.
  if (isReady()) return kept();
  const std::scoped_lock lock(locks_[index % locks_.size()]);
  if (isReady()) return kept();

  // Build it in its old room if that is still kept, or else in new room, or else in `overflow`.
  const std::int64_t texels = std::int64_t{width} * height + Texture::kSlack;
  const std::int64_t position =
      slot.position >= oldestKept_ ? slot.position.load() : allocate(texels);
  if (position < 0) overflow.resize(texels);
  Pixel* start = position < 0 ? overflow.data() : &ring_[position % ring_.size()];
  build(start);
  slot.position = position;
  slot.stamp = stamp;
  return {start, width, height};
}

TexelGrid SurfaceCache::litSurface(const Frame& frame, const ShadingKernels& kernels,
                                   std::uint32_t polygon, int level, const TexelRect& rect,
                                   SurfaceScratch& scratch) {
  const Lightmap& lightmap = frame.scene.lighting.lightmaps[polygon];
  const Material& material = frame.scene.materials[frame.scene.polygons[polygon].material];
  // The lightmap's stamp takes 40 bits, and the frame of animation goes above them.
  const std::uint64_t stamp =
      lightmap.stamp(frame.styleValues) | std::uint64_t{material.base.frameAt(frame.time)} << 40U;
  return cached(
      polygons_[polygon].firstSlot + 1 + level, stamp, rect.width, rect.height, scratch.surface,
      [&](Pixel* out) {
        scratch.light.resize(static_cast<std::size_t>(lightmap.width) * lightmap.height);
        sumStyles(frame.scene.lighting, lightmap, frame.styleValues, scratch.light.data());
        buildLitSurface(frame, kernels, material, level, rect, *layoutOf(polygon),
                        {scratch.light.data(), lightmap.width, lightmap.height}, scratch, out);
      });
}

TexelGrid SurfaceCache::light(const Frame& frame, std::uint32_t polygon, SurfaceScratch& scratch) {
  const Lightmap& lightmap = frame.scene.lighting.lightmaps[polygon];
  return cached(polygons_[polygon].firstSlot, lightmap.stamp(frame.styleValues), lightmap.width,
                lightmap.height, scratch.light, [&](Pixel* out) {
                  sumStyles(frame.scene.lighting, lightmap, frame.styleValues, out);
                });
}

}  // namespace spanline
