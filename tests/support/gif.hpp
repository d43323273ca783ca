#pragma once

#if SPANLINE_HAS_GIF

#include <gif_lib.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <memory>

#include "scene/image.hpp"

namespace spanline::test {

/// A GIF as a viewer would show it. Where nothing shows, a pixel is zero.
struct PlayedGif {
  explicit PlayedGif(const std::filesystem::path& file) {
    const std::shared_ptr<GifFileType> gif(DGifOpenFileName(file.c_str(), nullptr),
                                           [](GifFileType* open) { DGifCloseFile(open, nullptr); });
    if (!gif || DGifSlurp(gif.get()) != GIF_OK) throw std::runtime_error("it is not a whole GIF");
    Image screen(gif->SWidth, gif->SHeight, 0);
    for (int i = 0; i < gif->ImageCount; ++i) {
      const GifImageDesc& area = gif->SavedImages[i].ImageDesc;
      EXPECT_EQ(area.ColorMap, nullptr) << "a frame has a palette of its own";
      GraphicsControlBlock control{};
      DGifSavedExtensionToGCB(gif.get(), i, &control);
      const auto pixelAt = [&](int k) -> Pixel& {
        return screen.at(area.Left + k % area.Width, area.Top + k / area.Width);
      };
      for (int k = 0; k < area.Width * area.Height; ++k) {
        const int index = gif->SavedImages[i].RasterBits[k];
        const GifColorType& colour = gif->SColorMap->Colors[index];
        if (index != control.TransparentColor)
          pixelAt(k) = packPixel(colour.Red, colour.Green, colour.Blue);
      }
      frames.push_back(screen);
      centiseconds.push_back(control.DelayTime);
      for (int k = 0; control.DisposalMode == DISPOSE_BACKGROUND && k < area.Width * area.Height;
           ++k)
        pixelAt(k) = 0;
    }
  }

  std::vector<Image> frames;
  std::vector<int> centiseconds;
};

}  // namespace spanline::test

#endif
