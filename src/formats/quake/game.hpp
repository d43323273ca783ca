#pragma once

#include "formats/quake/archives.hpp"
#include "formats/sources.hpp"
#include "scene/image.hpp"

namespace spanline::quake {

/// The files of the game that a level belongs to, found as an engine finds them.
class Game {
 public:
  /// `opened` is the PAK that the level is in, if it is in one.
  explicit Game(Sources& given, const Pak* opened = nullptr);

  /// Reads a file such as "progs/ogre.mdl", or returns nothing if the game has none. In each folder
  /// a later PAK overrides an earlier one, and any PAK overrides a loose file.
  std::optional<std::string> read(const std::string& name);

  /// The same, with where it was found, for a message.
  struct File {
    std::string bytes;
    std::string place;
  };
  std::optional<File> find(const std::string& name);

  /// The palette that is asked for, else the game's, else one that resembles it.
  const Palette& palette();
  /// The same, if anything has needed it.
  const std::optional<Palette>& paletteInUse() const { return palette_; }

  /// Where the game may be, the likeliest first.
  const std::vector<std::filesystem::path>& folders() const { return folders_; }

  Sources& sources;

 private:
  /// A folder's pak0.pak, pak1.pak and so on, the last first. In the level's own folder, a PAK of
  /// another name that holds the level comes before them all.
  const std::vector<Pak>& paksIn(const std::filesystem::path& folder);

  const Pak* opened_;
  std::vector<std::filesystem::path> folders_;
  std::map<std::filesystem::path, std::vector<Pak>> paks_;
  std::optional<Palette> palette_;
};

}  // namespace spanline::quake
