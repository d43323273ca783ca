#include "app/session/dropped.hpp"

#include "formats/files.hpp"
#include "formats/load.hpp"
#include "formats/png.hpp"
#include "formats/text.hpp"

namespace spanline {
namespace {

enum class Rank { Other, Image, Screenshot, Prop, Archive, Scene };

Rank rankOf(const std::filesystem::path& file) {
  std::string start;
  try {
    start = readFile(file, kBytesThatTellKind);
  } catch (const Error&) {
    // It is judged by its name alone. If it is chosen, loading it says what is wrong.
  }
  const SceneKind kind = kindOfScene(file, start);
  if (kind == SceneKind::Unknown) return Rank::Other;
  if (kind == SceneKind::Image) return hasStoredView(file) ? Rank::Screenshot : Rank::Image;
  // A level is dropped with its game's models, of which the boxes are BSP files too.
  if (isOneOf(extensionOf(file), ".mdl .spr") ||
      (kind == SceneKind::Quake && lowerCase(textOf(file.filename())).starts_with("b_")))
    return Rank::Prop;
  // A PAK may have come along for its palette and its models.
  return kind == SceneKind::Pak ? Rank::Archive : Rank::Scene;
}

}  // namespace

Dropped sortDropped(std::span<const std::filesystem::path> files) {
  Dropped dropped;
  Rank best = Rank::Other;
  for (const std::filesystem::path& file : files) {
    if (extensionOf(file) == ".path") {
      dropped.path = file;
    } else if (const Rank rank = rankOf(file); !dropped.scene || rank > best) {
      dropped.scene = file;
      best = rank;
    }
  }
  return dropped;
}

}  // namespace spanline
