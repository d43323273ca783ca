#pragma once

#include <nlohmann/json.hpp>

#include "cli/console.hpp"

namespace spanline {

using Json = nlohmann::ordered_json;

inline Json jsonOf(const dvec3& vector) {
  return Json::array({vector.x, vector.y, vector.z});
}

/// Names from a file need not be valid UTF-8.
inline std::string textOfJson(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// Prints an object as JSON, or for people as a name and a value on each line.
inline void printReport(const Json& report, bool asJson) {
  if (asJson) return print(textOfJson(report) + "\n");
  for (const auto& [name, value] : report.items()) {
    std::string line = name;
    line.resize(std::max<std::size_t>(name.size() + 1, 19), ' ');
    print(line + (value.is_string() ? value.get<std::string>() : textOfJson(value)) + "\n");
  }
}

}  // namespace spanline
