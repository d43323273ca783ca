#include "scene/lighting.hpp"

namespace spanline {

std::vector<std::string> standardLightStyles() {
  return {
      "m",
      "mnmmlmomnnmpmlmnomqnmmo",                     // flicker
      "acegikmoqsuwyzzzyxwvutsrqponmlkjihgfedcbaa",  // strong pulse
      "mmmkmmgcbdhmmmmjmmeabfkmmmlmmhd",             // candle
      "ma",                                          // fast strobe
      "jklmnoprstuwxyzzyxwutsrponmlkj",              // gentle pulse
      "nomlnpqomnmolnmqn",                           // flicker
      "mmjdabfmmmmkfcbaeimmmlgdhmm",                 // candle
      "mlmmebammmkgcmmmmhbaadjmmmmfcgkmmm",          // candle
      "aaaaaaaazzzzzzzz",                            // slow strobe
      "mmmammmmamaammmmmamamaammm",                  // failing tube
      "aabcdefghijklmnopqrrqponmlkjihgfedcb",        // slow pulse
  };
}

StyleValues Lighting::styleValues(double time) const {
  StyleValues values;
  values.fill(kSteady);
  for (std::size_t style = 0; style < std::min(styles.size(), values.size()); ++style) {
    const std::string& pattern = styles[style];
    if (!pattern.empty())
      values[style] = std::clamp(pattern[stepInLoop(time * 10, pattern.size())] - 'a', 0, 25) * 22;
  }
  return values;
}

}  // namespace spanline
