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

int Lighting::styleValue(std::size_t style, double time) const {
  if (style >= styles.size() || styles[style].empty()) return kSteady;
  const std::string& pattern = styles[style];
  return std::clamp(pattern[stepInLoop(time * 10, pattern.size())] - 'a', 0, 25) * 22;
}

}  // namespace spanline
