// Finding the level to open: a BSP file with its .lit beside it, or one of a PAK's.

#include "formats/quake/bsp.hpp"
#include "formats/text.hpp"

namespace spanline {
namespace quake {
namespace {

/// Lists a PAK's maps, as "e1m1" for "maps/e1m1.bsp" and "extra/keep" for "maps/extra/keep.bsp".
std::vector<std::string> mapsIn(const Directory& pak) {
  std::vector<std::string> maps;
  for (const auto& [name, contents] : pak) {
    if (name.starts_with("maps/") && name.ends_with(".bsp"))
      maps.push_back(name.substr(5, name.size() - 9));
  }
  return maps;
}

/// Chooses the map to open when none is named. Ammunition and health boxes are BSP files too, but
/// their names start with "b_" by custom, and no player starts in them.
std::string firstLevelOf(const std::vector<std::string>& maps, const Directory& pak) {
  return std::ranges::min(maps, {}, [&](const std::string& map) {
    const bool hasStart =
        pak.at("maps/" + map + ".bsp").find("\"info_player_") != std::string::npos;
    const bool isBox = map.substr(map.rfind('/') + 1).starts_with("b_");
    return std::tuple(map != "start", isBox, !hasStart, map.find('/') != std::string::npos);
  });
}

std::string mapNamed(const std::string& given, const std::vector<std::string>& maps,
                     Sources& sources) {
  std::string name = lowerCase(textOf(pathOfReference(given)));
  if (name.ends_with(".bsp")) name.resize(name.size() - 4);
  // The name may have folders before it that the PAK lacks, such as "id1/maps/".
  for (;; name.erase(0, name.find('/') + 1)) {
    if (std::ranges::count(maps, name) > 0) return name;
    if (name.find('/') == std::string::npos) break;
  }
  // The name may also lack a folder, or have another extension, such as the ".map" of its source.
  std::string list;
  for (const std::string& map : maps) {
    if (map.ends_with("/" + name) || map == textOf(pathOf(name).stem())) {
      sources.noteGuess("map", map, given);
      return map;
    }
    list += " " + map;
  }
  throw Error("--map: there is no map \"" + given + "\"; it has" + list);
}

Mesh readPak(std::string_view bytes, Sources& sources) {
  const Directory pak = pakDirectory(bytes);
  const std::vector<std::string> maps = mapsIn(pak);
  if (maps.empty()) throw Error("there is nothing to draw: the PAK has no maps");
  const std::string& given = sources.options.map;
  const std::string map = given.empty() ? firstLevelOf(maps, pak) : mapNamed(given, maps, sources);
  if (given.empty() && maps.size() > 1)
    sources.listener.warn("opened " + map + "; --map NAME chooses another");
  const std::string stem = "maps/" + map;
  Mesh mesh = readLevel(Bsp(pak.at(stem + ".bsp")),
                        pak.contains(stem + ".lit") ? pak.at(stem + ".lit") : "", pak, sources);
  mesh.maps = maps;
  mesh.map = map;
  return mesh;
}

}  // namespace
}  // namespace quake

Mesh readQuake(const std::string& bytes, Sources& sources) {
  if (bytes.starts_with("PACK")) return quake::readPak(bytes, sources);
  const auto lit = sources.find(textOf(sources.file.stem()) + ".lit", sources.file.parent_path());
  return quake::readLevel(quake::Bsp(bytes), lit ? sources.read(*lit) : "", {}, sources);
}

}  // namespace spanline
