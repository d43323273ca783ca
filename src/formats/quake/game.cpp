#include "formats/quake/game.hpp"

#include "formats/quake/palette.hpp"
#include "formats/text.hpp"

namespace spanline::quake {
namespace {

/// The folder above "maps", of which a level may be in a subfolder.
std::filesystem::path folderAboveMaps(const std::filesystem::path& here) {
  std::filesystem::path rest = here.lexically_normal();
  std::filesystem::path above = here / "..";
  for (; rest.has_filename() && rest.filename() != ".."; rest = rest.parent_path(), above /= "..") {
    if (lowerCase(textOf(rest.filename())) == "maps") return above;
  }
  return here / "..";
}

}  // namespace

Game::Game(Sources& given, const Pak* opened) : sources(given), opened_(opened) {
  const auto addWithBaseGame = [&](std::initializer_list<std::filesystem::path> games) {
    folders_.insert(folders_.end(), games);
    for (const std::filesystem::path& game : games) folders_.push_back(game / "../id1");
  };
  if (const std::filesystem::path& game = sources.options.game; !game.empty()) {
    if (!sources.files.exists(game) || sources.files.isFile(game))
      throw Error("--game " + textOf(game) + ": there is no such folder");
    addWithBaseGame({game});
    // It may be the folder that Quake is installed in.
    folders_.push_back(game / "id1");
  }
  const std::filesystem::path here = sources.file.parent_path();
  addWithBaseGame({here, here / "..", folderAboveMaps(here)});
  folders_.erase(std::unique(folders_.begin(), folders_.end()), folders_.end());
}

const std::vector<Pak>& Game::paksIn(const std::filesystem::path& folder) {
  const auto [found, isNew] = paks_.try_emplace(folder);
  std::vector<Pak>& paks = found->second;
  for (int number = 0; isNew; ++number) {
    const std::string name = "pak" + std::to_string(number) + ".pak";
    const std::optional<std::filesystem::path> file = sources.findLoosely(folder, name);
    sources.dependOn(file.value_or(folder / name));
    if (!file) break;
    try {
      paks.emplace(paks.begin(), sources.files, *file);
    } catch (const Error& error) {
      sources.listener.warn(textOf(file->lexically_normal()) + " is ignored: " + error.what());
    }
  }
  return paks;
}

std::optional<std::string> Game::read(const std::string& name) {
  // As in an engine, a name cannot lead out of the game's folder.
  const std::filesystem::path path = pathOfReference(name).lexically_normal();
  if (!path.has_filename() || path.has_root_path() || *path.begin() == "..") return std::nullopt;
  std::string inPak = textOf(path);
  std::ranges::replace(inPak, '\\', '/');
  if (auto bytes = opened_ != nullptr ? opened_->read(inPak) : std::nullopt) return bytes;
  for (const std::filesystem::path& folder : folders_) {
    for (const Pak& pak : paksIn(folder)) {
      if (auto bytes = pak.read(inPak)) return bytes;
    }
    if (const auto file = sources.findLoosely(folder, path)) return sources.read(*file);
    // Depend on each place where it could be, so that --watch notices when it appears.
    sources.dependOn(folder / path);
  }
  return std::nullopt;
}

const Palette& Game::palette() {
  if (palette_) return *palette_;
  if (const std::filesystem::path& file = sources.options.palette; !file.empty()) {
    return palette_.emplace(
        paletteFrom({sources.readFileOfOption("--palette", file), "--palette " + textOf(file)}));
  }
  const std::string name = "gfx/palette.lmp";
  if (const auto bytes = read(name)) return palette_.emplace(paletteFrom({*bytes, name}));
  sources.listener.warn(
      "no palette found, so colours are approximate; for the exact ones give --palette "
      "gfx/palette.lmp, or keep the file in its game's folder");
  return palette_.emplace(approximatePalette());
}

}  // namespace spanline::quake
