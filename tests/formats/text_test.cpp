#include "formats/text.hpp"

#include "support/loading.hpp"

namespace spanline::test {
namespace {

TEST(Text, ControlCharactersAreSpelledOut) {
  EXPECT_EQ(printable("Küche ♻ a\\b"), "Küche ♻ a\\b");
  EXPECT_EQ(printable("\x1B]0;x\a\n\x7F"), R"(\x1B]0;x\x07\x0A\x7F)");
  EXPECT_EQ(printable("\xC2\x9B \x9B \xC0\x9B \xE2\x80"), R"(\xC2\x9B \x9B \xC0\x9B \xE2\x80)");
  // The mark that makes text run from right to left.
  EXPECT_EQ(printable(std::string{'\xE2', '\x80', '\xAE'}), R"(\xE2\x80\xAE)");
}

TEST(Text, ALoadersMessagesArePrintable) {
  const TempFolder folder;
  EXPECT_THAT(
      warningsOf(folder.write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl \x1B[2J\nf 1 2 3")),
      HasSubstr(R"("\x1B[2J")"));
  expectRefusal("a.obj", "v 0 0 \a", R"("\x07" is not a number)");
}

}  // namespace
}  // namespace spanline::test
