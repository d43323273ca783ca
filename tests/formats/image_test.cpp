#include "formats/image.hpp"

#include "support/level.hpp"
#include "support/loading.hpp"

namespace spanline::test {
namespace {

using testing::ElementsAre;

std::string tgaHeader(char type, short width, short height, char bits) {
  return std::string{0, 0, type} + std::string(9, 0) + packed<short>({width, height}) + bits + '\0';
}

TEST(Images, GreyPalettedAndSixteenBitAreRead) {
  const auto pixelsOf = [](const char* name) {
    return decodeImage(contentsOf(fixture(name))).pixels;
  };
  EXPECT_THAT(pixelsOf("grey.png"), ElementsAre(0xFF282828, 0xFFC8C8C8));
  EXPECT_THAT(pixelsOf("paletted.png"), ElementsAre(0x00090807, 0xFFC86432));
  EXPECT_THAT(pixelsOf("deep.png"), ElementsAre(0xFF103050, 0xFFFF0080));
  EXPECT_THAT(decodeImage("P6\n# note\n1 1\n255\nabc").pixels, ElementsAre(0xFF616263));
}

TEST(Images, ATgaWithNoAlphaAtAllIsOpaque) {
  EXPECT_THAT(decodeImage(tgaHeader(2, 1, 1, 32) + std::string("abc\0", 4)).pixels,
              ElementsAre(0xFF636261));
}

TEST(Images, WhatCannotBeReadIsNamed) {
  expectRefusal("a.png", std::string("RIFF\0\0\0\0WEBP", 12), "WebP");
  expectRefusal("a.jpg", "\xFF\xD8\xFF\xC9", "arithmetic");
  expectRefusal("a.ppm", "P6 1 1 65535 aabbcc", "255 levels");
  expectRefusal("a.pgm", "P5 1 1 15 a", "255 levels");
}

TEST(Images, AHeaderIsNotBelieved) {
  const std::string png = contentsOf(fixture("deep.png"));
  expectRefusal("a.png", std::string(png).replace(17, 1, "\1"), "the limit is 16384");
  expectRefusal("a.png", std::string(png).replace(18, 1, "\x3F").replace(23, 1, "\2"),
                "more than its file holds");
  expectRefusal("a.png", std::string(png).replace(33, 1, "\x3F"), "cut off");
  expectRefusal("a.ppm", "P6 9000 9000 255 x", "more than its file holds");
  expectRefusal("a.tga", tgaHeader(10, 16000, 16000, 24) + std::string(99999, 0),
                "more than its file holds");
  expectRefusal("a.gif", "GIF89a" + packed<short>({16000, 16000, 0, 0}),
                "more than its file holds");
  expectRefusal("a.tga", tgaHeader(2, 16385, 1, 8) + std::string(16385, 0), "the limit is 16384");
}

}  // namespace
}  // namespace spanline::test
