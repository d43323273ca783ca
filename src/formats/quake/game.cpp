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
  const auto addBaseGameIn = [&](const std::filesystem::path& folder) {
    folders_.push_back(sources.followLoosely(folder, "id1").value_or(folder / "id1"));
  };
  const auto addWithBaseGame = [&](std::initializer_list<std::filesystem::path> games) {
    folders_.insert(folders_.end(), games);
    for (const std::filesystem::path& game : games) addBaseGameIn(game / "..");
  };
  if (const std::filesystem::path& game = sources.options.game; !game.empty()) {
    if (!sources.files.exists(game))
      throw Error("--game " + textOf(game) + ": there is no such folder");
    if (sources.files.isFile(game))
      throw Error("--game " + textOf(game) + ": this is a file; name the folder that it is in");
    addWithBaseGame({game});
    // It may be the folder that Quake is installed in.
    addBaseGameIn(game);
  }
  const std::filesystem::path here = sources.file.parent_path();
  addWithBaseGame({here, here / "..", folderAboveMaps(here)});
  folders_.erase(std::unique(folders_.begin(), folders_.end()), folders_.end());
}

const std::vector<Pak>& Game::paksIn(const std::filesystem::path& folder) {
  const auto [found, isNew] = paks_.try_emplace(folder);
  std::vector<Pak>& paks = found->second;
  if (!isNew) return paks;
  for (int number = 0;; ++number) {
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
  const auto isOpened = [&](const Pak& pak) { return pak.file() == opened_->file(); };
  if (opened_ != nullptr && folder == sources.file.parent_path() &&
      std::ranges::none_of(paks, isOpened))
    paks.insert(paks.begin(), *opened_);
  return paks;
}

std::optional<std::string> Game::read(const std::string& name) {
  std::optional<File> file = find(name);
  return file ? std::optional(std::move(file->bytes)) : std::nullopt;
}

std::optional<Game::File> Game::find(const std::string& name) {
  // As in an engine, a name cannot lead out of the game's folder.
  const std::filesystem::path path = pathOfReference(name).lexically_normal();
  if (!path.has_filename() || path.has_root_path() || *path.begin() == "..") return std::nullopt;
  std::string inPak = textOf(path);
  std::ranges::replace(inPak, '\\', '/');
  for (const std::filesystem::path& folder : folders_) {
    for (const Pak& pak : paksIn(folder)) {
      if (auto bytes = pak.read(inPak))
        return File{std::move(*bytes), inPak + " in " + textOf(pak.file().lexically_normal())};
    }
    if (const auto file = sources.findLoosely(folder, path))
      return File{sources.read(*file), textOf(file->lexically_normal())};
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
  if (const auto file = find("gfx/palette.lmp"))
    return palette_.emplace(paletteFrom({file->bytes, file->place}));
  sources.listener.warn(
      "no palette found, so colours are approximate; for the exact ones give --palette "
      "gfx/palette.lmp, or --game and the game's folder");
  return palette_.emplace(approximatePalette());
}

}  // namespace spanline::quake
