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
  const auto length = static_cast<double>(pattern.size());
  const double step = std::floor(time * 10);
  const auto index = static_cast<std::size_t>(step - length * std::floor(step / length));
  return std::clamp(pattern[index % pattern.size()] - 'a', 0, 25) * 22;
}

}  // namespace spanline
