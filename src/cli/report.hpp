#pragma once

#include <nlohmann/json.hpp>

#include "app/settings/options.hpp"
#include "cli/console.hpp"
#include "formats/text.hpp"

namespace spanline {

using Json = nlohmann::ordered_json;

/// A report always has the estimate for a Pentium. It is for one of 90 MHz unless another is named.
inline int megahertzOf(const Options& options) {
  return options.machine.value_or(90);
}
inline std::string describeMachine(const Options& options) {
  return "pentium-" + std::to_string(megahertzOf(options)) + " (estimate)";
}

inline Json jsonOf(const dvec3& vector) {
  return Json::array({vector.x, vector.y, vector.z});
}

/// Names from a file need not be valid UTF-8, and may have control characters that JSON would let
/// through. Then all that is not ASCII is escaped.
inline std::string textOfJson(const Json& value) {
  const std::string text = value.dump(-1, ' ', false, Json::error_handler_t::replace);
  return printable(text) == text ? text : value.dump(-1, ' ', true, Json::error_handler_t::replace);
}

/// Prints an object as JSON, or for people as a name and a value on each line.
inline void printReport(const Json& report, bool asJson) {
  if (asJson) return print(textOfJson(report) + "\n");
  for (const auto& [name, value] : report.items()) {
    std::string line = name;
    line.resize(std::max<std::size_t>(name.size() + 1, 19), ' ');
    print(line + (value.is_string() ? printable(value.get<std::string>()) : textOfJson(value)) +
          "\n");
  }
}

}  // namespace spanline
