// The table of settings, as a page's address uses it.

#include <gtest/gtest.h>

#include <random>

#include "app/settings/setting_table.hpp"

namespace spanline::test {
namespace {

TEST(SettingValues, TheChangedOnesGiveBackWhateverTheKeysHaveSet) {
  EXPECT_EQ(changedSettings({}), SettingValues());
  std::mt19937 random(15);
  Options options;
  for (int press = 0; press < 500; ++press) {
    const Setting& pressed = settingTable()[random() % settingTable().size()];
    if (!pressed.steps.empty()) stepSetting(pressed, options, 1);
    Options again;
    applySettings(changedSettings(options), again);
    for (const Setting& setting : settingTable())
      ASSERT_EQ(setting.get(again), setting.get(options)) << setting.name << " after " << press;
  }
}

TEST(SettingValues, APresetNeedsOnlyItsNameAndWhatOverridesIt) {
  const SettingValues given{{"preset", "vga"}, {"mapping", "exact"}};
  Options options;
  applySettings(given, options);
  EXPECT_EQ(changedSettings(options), given);
}

}  // namespace
}  // namespace spanline::test
