#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>

namespace spanline::test {

template <class T>
std::string packed(std::initializer_list<T> values) {
  return {reinterpret_cast<const char*>(values.begin()), values.size() * sizeof(T)};
}

/// `header` starts as the four bytes of the version.
inline std::string bspOf(std::string header, const std::array<std::string, 15>& lumps) {
  std::string body;
  for (const std::string& lump : lumps) {
    header += packed<int>({124 + static_cast<int>(body.size()), static_cast<int>(lump.size())});
    body += lump;
  }
  return header + body;
}

/// A level of one 16×16 floor under the start, with a texture of index 1 and light of 62.
/// `version` is "29", "30", "2PSB" or "BSP2".
inline std::string tinyLevel(const std::string& version, int lastVertex = 3, int frontChild = -2) {
  const bool wide = version.size() == 4;
  const auto indices = [&](std::initializer_list<int> values) {
    std::string bytes;
    for (const int value : values) bytes += packed<int>({value}).substr(0, wide ? 4 : 2);
    return bytes;
  };
  const std::string bounds(version == "BSP2" ? 24 : 12, 0);
  const std::string palette = std::string(3, 0) + "\x64\x32\x14" + std::string(762, 0);
  const std::array<std::string, 15> lumps{
      R"({"classname" "worldspawn"} {"classname" "info_player_start" "origin" "8 8 0" "angles" "89 0 0"})",
      packed<float>({0, 0, 1, 0, 0}),
      packed<int>({1, 8}) + std::string("floor") + std::string(11, 0) +
          packed<int>({16, 16, 40, 296, 360, 376}) + std::string(340, 1) + packed<short>({256}) +
          palette,
      packed<float>({0, 0, 0, 0, 16, 0, 16, 16, 0, 16, 0, 0}),
      "\1",
      packed<int>({0}) + indices({frontChild, -1}) + bounds + indices({0, 1}),
      packed<float>({1, 0, 0, 0, 0, 1, 0, 0, 0, 0}),
      indices({0, 0}) + packed<int>({0}) + indices({4, 0}) + packed<int>({-256, 0}),
      std::string(version == "30" ? 12 : 4, 62),
      "",
      packed<int>({-2, -1}) + bounds + indices({0, 0}) + packed<int>({0, -1, 0}) + bounds +
          indices({0, 1}) + packed<int>({0}),
      indices({0}),
      indices({0, 0, 0, 1, 1, 2, 2, lastVertex, lastVertex, 0}),
      packed<int>({1, 2, 3, 4}),
      std::string(52, 0) + packed<int>({1, 0, 1})};
  return bspOf(wide ? version : packed<int>({std::stoi(version)}), lumps);
}

/// The level with other bytes for one of its lumps.
inline std::string withLump(std::string level, int number, const std::string& bytes) {
  level.replace(4 + 8 * number, 8,
                packed<int>({static_cast<int>(level.size()), static_cast<int>(bytes.size())}));
  return level + bytes;
}

/// Named files, as a directory with names of `nameSize` and then their bytes, to go at `offset`.
inline std::string archived(const std::map<std::string, std::string>& files, std::size_t nameSize,
                            std::size_t offset) {
  std::string directory;
  std::string body;
  for (const auto& [name, bytes] : files) {
    directory += std::string(name).append(nameSize - name.size(), 0);
    directory +=
        packed<int>({static_cast<int>(offset + files.size() * (nameSize + 8) + body.size()),
                     static_cast<int>(bytes.size())});
    body += bytes;
  }
  return directory + body;
}

inline std::string withBspx(std::string level, const std::map<std::string, std::string>& lumps) {
  level.resize((level.size() + 3) / 4 * 4);
  return level + "BSPX" + packed<int>({static_cast<int>(lumps.size())}) +
         archived(lumps, 24, level.size() + 8);
}

inline std::string pakOf(const std::map<std::string, std::string>& files) {
  return "PACK" + packed<int>({12, 64 * static_cast<int>(files.size())}) + archived(files, 56, 12);
}

}  // namespace spanline::test
