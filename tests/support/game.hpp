#pragma once

// Builds the files of a small Quake game: levels, models and sprites.

#include <vector>

#include "scene/image.hpp"
#include "support/level.hpp"

namespace spanline::test {

/// In the test palette these are red, green, blue, and a fullbright yellow.
enum Index : unsigned char { Red = 1, Green, Blue, Glow = 240, Hole = 255 };

inline Pixel colourOfIndex(int index) {
  return index == Glow
             ? packPixel(200, 200, 0)
             : packPixel(index == Red ? 200 : 0, index == Green ? 200 : 0, index == Blue ? 200 : 0);
}

inline std::string testPalette() {
  std::string bytes;
  for (int i = 0; i < 256; ++i) {
    for (const unsigned shift : {16U, 8U, 0U})
      bytes += static_cast<char>(colourOfIndex(i) >> shift);
  }
  return bytes;
}

/// A level whose tree has two leaves, on either side of x = 1000, that cannot see each other.
class LevelBuilder {
 public:
  struct Surface {
    Index index = Green;
    std::string texture = "wall";
    int light = 124;  ///< 124 leaves a texel as it is, and −1 is for no lightmap.
    char style = 0;
    bool listed = true;
  };

  /// Adds a face to the last model. It is seen from the side that `s` × `t` points to.
  void addFace(const vec3& corner, const vec3& s, const vec3& t, const Surface& surface) {
    const int face = count(faces_, 20);
    const vec3 normal = normalize(cross(s, t));
    planes_ += packed<float>({normal.x, normal.y, normal.z, dot(normal, corner), 0});
    for (const vec3& axis : {normalize(s), normalize(t)})
      texinfo_ += packed<float>({axis.x, axis.y, axis.z, 0});
    texinfo_ += packed<int>({face, surface.light < 0 ? 1 : 0});
    textures_.push_back(std::string(surface.texture).append(16 - surface.texture.size(), 0) +
                        packed<int>({16, 16, 40, 296, 360, 376}) +
                        std::string(340, static_cast<char>(surface.index)) + packed<short>({256}) +
                        testPalette());
    for (int k = 0; const vec3& point : {corner, corner + t, corner + s + t, corner + s}) {
      vertices_ += packed<vec3>({point});
      surfedges_ += packed<int>({count(edges_, 4)});
      edges_ += shorts({4 * face + k, 4 * face + (k + 1) % 4});
      ++k;
      models_.back().box.add(point);
    }
    faces_ += shorts({face + 1, 0}) + packed<int>({4 * face}) + shorts({4, face}) + surface.style +
              "\xFF\xFF\xFF" + packed<int>({surface.light < 0 ? -1 : count(light_, 1)});
    light_.append(3 * static_cast<std::size_t>((length(s) / 16 + 3) * (length(t) / 16 + 3)),
                  static_cast<char>(surface.light));
    if (surface.listed && models_.size() == 1) marks_[corner.x > 1000 ? 1 : 0] += shorts({face});
    ++models_.back().faceCount;
  }
  /// A square across the x axis, which is seen by looking along +x.
  void addWall(float x, const Surface& surface, float radius = 32) {
    addFace({x, radius, -radius}, {0, -2 * radius, 0}, {0, 0, 2 * radius}, surface);
  }
  void addFloor(const vec3& centre, const Surface& surface, float radius = 128) {
    addFace(centre - vec3(radius, radius, 0), {2 * radius, 0, 0}, {0, 2 * radius, 0}, surface);
  }
  /// Starts a brush model, which is the entity's.
  void addBrushEntity(const std::string& keys) {
    addEntity(keys + " 'model' '*" + std::to_string(models_.size()) + "'");
    models_.push_back({{}, count(faces_, 20)});
  }
  /// The keys may be in single quotes.
  void addEntity(const std::string& keys) { entities_ += "{" + keys + "}\n"; }

  std::string bytes(const std::string& worldKeys = "", int version = 29) const {
    std::string entities = "{'classname' 'worldspawn' " + worldKeys + "}\n" + entities_;
    std::ranges::replace(entities, '\'', '"');
    std::string textures = packed<int>({static_cast<int>(textures_.size())});
    for (std::size_t i = 0; i < textures_.size(); ++i)
      textures +=
          packed<int>({static_cast<int>(4 + 4 * textures_.size() + i * textures_[0].size())});
    for (const std::string& texture : textures_) textures += texture;
    std::string models;
    for (const auto& [box, firstFace, faceCount] : models_) {
      models += packed<vec3>({box.low + 1.0F, box.high - 1.0F, vec3(0)}) +
                packed<int>({0, 0, 0, 0, 2, firstFace, faceCount});
    }
    const auto leaf = [](int contents, int set, int first, int marks) {
      return packed<int>({contents, set}) + std::string(12, 0) + shorts({first, marks, 0, 0});
    };
    const std::array<std::string, 15> lumps{
        entities,
        planes_,
        textures,
        vertices_,
        "\1\2",
        packed<int>({0}) + shorts({-3, -2}) + std::string(16, 0),
        texinfo_,
        faces_,
        light_,
        "",
        leaf(-2, -1, 0, 0) + leaf(-1, 0, 0, count(marks_[0], 2)) +
            leaf(-1, 1, count(marks_[0], 2), count(marks_[1], 2)),
        marks_[0] + marks_[1],
        edges_,
        surfedges_,
        models};
    return bspOf(packed<int>({version}), lumps);
  }

 private:
  struct BrushModel {
    Box box;
    int firstFace = 0;
    int faceCount = 0;
  };

  static int count(const std::string& lump, int recordSize) {
    return static_cast<int>(lump.size()) / recordSize;
  }
  static std::string shorts(std::initializer_list<int> values) {
    std::string bytes;
    for (const int value : values) bytes += packed<int>({value}).substr(0, 2);
    return bytes;
  }

  std::string planes_ = packed<float>({1, 0, 0, 1000, 0});
  std::string edges_ = shorts({0, 0});
  std::string entities_, vertices_, texinfo_, faces_, light_, surfedges_;
  std::array<std::string, 2> marks_;
  std::vector<std::string> textures_;
  std::vector<BrushModel> models_{1};
};

/// A model of one square, 16 units a side, that looks along +x. Its poses are given by their x, and
/// a frame of several is a group that takes 0.25 s for each. A skin is two texels wide, and the
/// lower triangle is at the back, and so shows the second.
inline std::string modelOf(
    const std::vector<std::pair<std::string, std::vector<int>>>& frames = {{"a", {0}}},
    const std::vector<std::pair<Index, Index>>& skins = {{Red, Red}}, int flags = 0) {
  std::string bytes = "IDPO" + packed<int>({6}) + packed<float>({1, 1, 1, 0, -8, -8, 0, 0, 0, 0}) +
                      packed<int>({static_cast<int>(skins.size()), 2, 1, 4, 2,
                                   static_cast<int>(frames.size()), 0, flags, 0});
  for (const auto& [front, back] : skins) bytes += packed<int>({0}) + packed<Index>({front, back});
  for (int vertex = 0; vertex < 4; ++vertex) bytes += packed<int>({32, 0, 0});
  bytes += packed<int>({0, 0, 2, 1, 1, 0, 3, 2});
  for (const auto& [name, poses] : frames) {
    const auto members = static_cast<int>(poses.size());
    bytes += members == 1 ? packed<int>({0}) : packed<int>({1, members, 0, 0});
    for (int i = 1; i <= members && members > 1; ++i)
      bytes += packed<float>({0.25F * static_cast<float>(i)});
    for (const int x : poses) {
      bytes += std::string(8, 0) + std::string(name).append(16 - name.size(), 0) +
               packed<int>({x, x | 0x1000, x | 0x101000, x | 0x100000});
    }
  }
  return bytes;
}

/// A sprite with a frame for each index. A frame is 16 units a side around the origin, and its left
/// half is a hole.
inline std::string spriteOf(int type, const std::vector<Index>& frames = {Red}) {
  std::string bytes =
      "IDSP" + packed<int>({1, type, 0, 16, 16, static_cast<int>(frames.size()), 0, 0});
  for (const Index index : frames) {
    bytes += packed<int>({0, -8, 8, 16, 16});
    for (int i = 0; i < 256; ++i) bytes += static_cast<char>(i % 16 < 8 ? Hole : index);
  }
  return bytes;
}

}  // namespace spanline::test
