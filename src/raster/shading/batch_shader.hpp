#pragma once

#include "raster/shading/look.hpp"
#include "raster/shading/sky.hpp"

namespace spanline {

/// Shades runs in steps, one loop a step, for the materials that need more than one texel a pixel.
class BatchShader {
 public:
  void beginFrame(const Frame& frame);
  void beginPolygon() { covered_.clear(); }

  /// `map(someRuns, batch)` fills in the coordinates of some of the runs.
  template <class AnyRun, class Map>
  void draw(const Look& look, const Chart& chart, const Level& level, std::span<const AnyRun> runs,
            Map map) {
    while (!runs.empty()) {
      const Batch batch = gather(runs);
      map(runs.first(runs_.size()), batch);
      shade(look, chart, level, batch);
      runs = runs.subspan(runs_.size());
    }
  }

  void drawSky(const Material& material, std::span<const Run> runs);

  /// The runs, since `beginPolygon`, that hide what is behind them, of a polygon that is not
  /// opaque.
  std::span<const Run> covered() const { return covered_; }

 private:
  /// Takes as many runs as stay in the first-level cache, and one at least.
  template <class AnyRun>
  Batch gather(std::span<const AnyRun> runs) {
    constexpr int kEnough = 1024;
    runs_.clear();
    int count = 0;
    for (const Run& run : runs) {
      if (count > 0 && count + run.length() > kEnough) break;
      runs_.push_back(run);
      count += run.length();
    }
    if (frame_->settings.filter == Filter::Dither) noteParities();
    return {count, p_.data(), q_.data(), parity_.data()};
  }

  void noteParities();
  void shade(const Look& look, const Chart& chart, const Level& level, const Batch& batch);
  void sampleTexture(const Look& look, const Chart& chart, const Level& level, const Batch& batch);
  void applyLightmap(const Look& look, const Chart& chart, const Level& level, const Batch& batch);
  void addEmission(const Look& look, const Chart& chart, const Level& level, const Batch& batch);
  void writeOut(const Material& material);

  const Frame* frame_ = nullptr;
  std::vector<Run> runs_;
  std::vector<Run> covered_;
  std::vector<float> p_, q_, rippledP_, rippledQ_;
  std::vector<int> parity_;
  std::vector<Pixel> colours_, layer_, glow_;
  SurfaceScratch scratch_;
  SkyMixer sky_;
};

}  // namespace spanline
