#include "formats/quake/spawning.hpp"

namespace spanline::quake {
namespace {

bool isThere(const Entity& entity, Skill skill, Bsp::Version version) {
  if (skill == Skill::Editor) return true;
  const std::string kind = classOf(entity);
  // The gate of an episode appears only once that episode has been won.
  if (kind == "func_episodegate" || (skill == Skill::Deathmatch && kind.starts_with("monster_")))
    return false;
  // The flags 256, 512, 1024 and 2048 each leave it out of one skill. Half-Life gives the first
  // three other meanings.
  return (version == Bsp::Version::HalfLife && skill != Skill::Deathmatch) ||
         !hasFlags(entity, 256 << static_cast<int>(skill));
}

dvec3 directionOfDoor(const Entity& door) {
  const dvec3 angles = anglesOf(door);
  if (angles == dvec3(0, -1, 0)) return {0, 0, 1};
  if (angles == dvec3(0, -2, 0)) return {0, 0, -1};
  return forwardOf(angles);
}

}  // namespace

std::vector<Entity> entitiesAtStart(const Bsp& bsp, Skill skill) {
  std::vector<Entity> entities = bsp.entities;
  std::erase_if(entities,
                [&](const Entity& entity) { return !isThere(entity, skill, bsp.version); });
  return entities;
}

dvec3 startOfBrush(const Bsp& bsp, const Entity& entity, std::int64_t model) {
  // Quake's compilers store a box that is a unit too small all round, and the game widens it again.
  // Half-Life's rules go by the box as it is stored.
  const bool halfLife = bsp.version == Bsp::Version::HalfLife;
  const Bytes record = bsp.models.record(model, 64);
  const dvec3 low = dvec3(record.at<vec3>(0)) - (halfLife ? 0.0 : 1.0);
  const dvec3 size = dvec3(record.at<vec3>(12)) + (halfLife ? 0.0 : 1.0) - low;
  const dvec3 origin = vectorOf(entity, "origin");
  const auto numberOr = [&](const std::string& key, double otherwise) {
    const double given = vectorOf(entity, key).x;
    return given != 0 ? given : otherwise;
  };

  const std::string kind = classOf(entity);
  if (kind == "func_door" && hasFlags(entity, 1)) {
    const dvec3 direction = directionOfDoor(entity);
    const double lip = numberOr("lip", halfLife ? 0 : 8);
    return origin + direction * (std::abs(dot(direction, size)) - lip);
  }
  // A lift that waits to be triggered stays up.
  if (kind == "func_plat" && valueOf(entity, "targetname").empty())
    return origin - dvec3(0, 0, numberOr("height", size.z - 8));
  if (const auto corner = kind == "func_train" ? firstCornerOf(bsp, entity) : std::nullopt)
    return *corner - (halfLife ? low + size / 2.0 : low);
  return origin;
}

std::optional<dvec3> firstCornerOf(const Bsp& bsp, const Entity& entity) {
  const std::string target = valueOf(entity, "target");
  const auto corner = std::ranges::find_if(
      bsp.entities, [&](const Entity& other) { return valueOf(other, "targetname") == target; });
  if (target.empty() || corner == bsp.entities.end()) return std::nullopt;
  return vectorOf(*corner, "origin");
}

}  // namespace spanline::quake
