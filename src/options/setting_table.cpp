#include "options/setting_table.hpp"

#include <charconv>

#include "formats/files.hpp"
#include "options/values.hpp"
#include "raster/simd.hpp"
#include "scene/limits.hpp"

namespace spanline {
namespace {

using Group = Setting::Group;
using Names = std::vector<std::string>;
using Text = const std::string&;

std::string joined(const Names& names, const std::string& separator) {
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : separator) + name;
  return text;
}

std::size_t indexIn(const Names& names, Text text) {
  const auto found = std::ranges::find(names, text);
  if (found == names.end())
    throw UsageError("\"" + text + "\" is not one of " + joined(names, ", "));
  return found - names.begin();
}

/// An enum or a bool, with the names of its values in their order.
template <class T>
Setting choice(Text name, Group group, Text key, T Settings::*member, const Names& names,
               Text help) {
  return {
      name,
      group,
      joined(names, "|"),
      help,
      key,
      names,
      [=](const Options& o) { return names[static_cast<std::size_t>(o.settings.*member)]; },
      [=](Options& o, Text text) { o.settings.*member = static_cast<T>(indexIn(names, text)); }};
}

Setting point(Text name, std::optional<dvec3> Options::*member, Text help) {
  return {name,
          Group::Camera,
          "X,Y,Z",
          help,
          "",
          {},
          [=](const Options& o) { return o.*member ? textOfVector(*(o.*member)) : ""; },
          [=](Options& o, Text text) { o.*member = readVector(text); }};
}

Setting file(Text name, std::filesystem::path LoadOptions::*member, Text help) {
  return {name,
          Group::Scene,
          "FILE",
          help,
          "",
          {},
          [=](const Options& o) { return textOf(o.load.*member); },
          [=](Options& o, Text text) { o.load.*member = pathOf(text); }};
}

std::string textOfPair(const glm::ivec2& pair) {
  return std::to_string(pair.x) + "x" + std::to_string(pair.y);
}

Setting preset() {
  const Names names{"modern", "vga", "svga", "psx"};
  const auto apply = [names](Options& o, Text text) {
    const std::vector<std::pair<std::string, Names>> columns{
        {"size", {"window", "320x200", "640x480", "320x240"}},
        {"aspect", {"square", "4:3", "square", "square"}},
        {"colours", {"true", "256", "256", "15-bit"}},
        {"span", {"16", "16", "8", "16"}},
        {"mapping", {"exact", "span", "span", "affine"}},
        {"snap", {"off", "off", "off", "on"}},
        {"mips", {"on", "on", "on", "off"}}};
    const std::size_t index = indexIn(names, text);
    for (const auto& [name, values] : columns) settingNamed(name).set(o, values[index]);
    o.preset = text;
  };
  return {"preset",
          Group::Look,
          joined(names, "|"),
          "A period look: a set of options that others override",
          "Tab",
          names,
          [](const Options& o) { return o.preset; },
          apply};
}

void addSceneSettings(std::vector<Setting>& table) {
  table.push_back({"map",
                   Group::Scene,
                   "NAME",
                   "Which level of a PAK",
                   "",
                   {},
                   [](const Options& o) { return o.load.map; },
                   [](Options& o, Text text) { o.load.map = text; }});
  table.push_back(file("palette", &LoadOptions::palette, "The palette.lmp for a Quake level"));
  table.push_back(
      file("texture", &LoadOptions::texture, "An image for the materials that have none"));
  table.push_back(
      {"project-texture",
       Group::Scene,
       "SCALE",
       "Texture by projection, SCALE units to a repeat",
       "",
       {},
       [](const Options& o) {
         return o.load.projectTexture ? textOfNumber(*o.load.projectTexture) : "";
       },
       [](Options& o, Text text) { o.load.projectTexture = readNumber(text, 1e-9, 1e12); }});
  table.push_back({"time",
                   Group::Scene,
                   "SECONDS",
                   "The moment for sky, water and lights",
                   "",
                   {},
                   [](const Options& o) { return textOfNumber(o.time); },
                   [](Options& o, Text text) { o.time = readNumber(text, -1e9, 1e9); }});
}

void addCameraSettings(std::vector<Setting>& table) {
  table.push_back({"camera",
                   Group::Camera,
                   "N",
                   "Start at the scene's Nth camera or start point",
                   "",
                   {},
                   [](const Options& o) { return o.eye ? "" : std::to_string(o.cameraNumber); },
                   [](Options& o, Text text) {
                     o.cameraNumber = readWhole(text, 1, 1000000);
                     o.eye = o.target = o.up = std::nullopt;
                   }});
  table.push_back(point("eye", &Options::eye, "Where the eye is, in the file's coordinates"));
  table.push_back(point("target", &Options::target, "What it looks at"));
  table.push_back({"up",
                   Group::Camera,
                   "y|z|X,Y,Z",
                   "Which way is up: y, or z in Quake levels",
                   "",
                   {},
                   [](const Options& o) { return o.up ? textOfVector(*o.up) : ""; },
                   [](Options& o, Text text) {
                     const bool named = text.find(',') == std::string::npos;
                     o.up = named ? dmat3(1)[1 + static_cast<int>(indexIn({"y", "z"}, text))]
                                  : readVector(text);
                     if (directionOf(*o.up) == dvec3(0))
                       throw UsageError("\"" + text + "\" has no direction");
                   }});
  table.push_back({"fov",
                   Group::Camera,
                   "DEG",
                   "Vertical field of view (70)",
                   "U",
                   {"90", "110", "50", "70"},
                   [](const Options& o) { return o.fov ? textOfNumber(*o.fov) : ""; },
                   [](Options& o, Text text) { o.fov = readNumber(text, 0.001, 179); }});
}

void addMappingSettings(std::vector<Setting>& table) {
  table.push_back({"tolerance",
                   Group::Mapping,
                   "T",
                   "Adaptive mapping's worst error, in texels (0.5)",
                   "T",
                   {"0.125", "0.25", "0.5", "1", "2", "4", "8"},
                   [](const Options& o) { return textOfNumber(o.settings.tolerance); },
                   [](Options& o, Text text) {
                     o.settings.tolerance = readNumber(text, 0.001, 10000);
                     o.settings.mapping = Mapping::Adaptive;
                   }});
  table.push_back({"span",
                   Group::Mapping,
                   "N",
                   "Divide every N pixels, 1 (exact) to 1024",
                   "",
                   {},
                   [](const Options& o) { return std::to_string(o.settings.span); },
                   [](Options& o, Text text) {
                     o.settings.span = readWhole(text, 1, 1024);
                     o.settings.mapping = Mapping::Span;
                   }});
  table.push_back(choice("mapping", Group::Mapping, "M", &Settings::mapping,
                         {"exact", "span", "affine", "adaptive", "constant-z"},
                         "How texture coordinates are found"));
  table.push_back(choice("renderer", Group::Mapping, "Y", &Settings::method,
                         {"scanline", "barycentric", "tetrahedron"},
                         "The rasterizer, or a ray caster"));
  table.push_back(choice("view", Group::Mapping, "V", &Settings::view,
                         {"shaded", "error", "spans", "polygons", "depth", "mips", "light"},
                         "What the picture shows"));
  table.push_back(
      {"split",
       Group::Mapping,
       "SHARE|off",
       "Exact to the left of this share of the width",
       "X",
       {"off", "0.5"},
       [](const Options& o) { return o.settings.split ? textOfNumber(*o.settings.split) : "off"; },
       [](Options& o, Text text) {
         o.settings.split = text == "off" ? std::nullopt : std::optional(readNumber(text, 0, 1));
       }});
}

void addPictureSettings(std::vector<Setting>& table) {
  table.push_back({"size",
                   Group::Look,
                   "WxH",
                   "The picture's size (the window's, or 1280x720)",
                   "Z",
                   {"window", "320x200", "320x240", "640x360", "640x480", "1280x720"},
                   [](const Options& o) { return o.size ? textOfPair(*o.size) : "window"; },
                   [](Options& o, Text text) {
                     o.size = text == "window"
                                  ? std::nullopt
                                  : std::optional(readPair(text, 'x', 1, limits::kPictureSide));
                     // Only the 16:10 modes had tall pixels.
                     o.fourByThree = o.fourByThree && o.size && o.size->x * 10 == o.size->y * 16;
                   }});
  table.push_back({"aspect",
                   Group::Look,
                   "square|4:3",
                   "Square pixels, or a picture shown at 4:3",
                   "",
                   {},
                   [](const Options& o) { return o.fourByThree ? "4:3" : "square"; },
                   [](Options& o, Text text) {
                     o.fourByThree = indexIn({"square", "4:3"}, text) == 1;
                   }});
  table.push_back({"scale",
                   Group::Look,
                   "N|NxM",
                   "Enlarge saved pictures; 5x6 makes 320x200 into 4:3",
                   "",
                   {},
                   [](const Options& o) { return textOfPair(o.scale); },
                   [](Options& o, Text text) {
                     const bool pair = text.find('x') != std::string::npos;
                     o.scale =
                         pair ? readPair(text, 'x', 1, 64) : glm::ivec2(readWhole(text, 1, 64));
                   }});
  table.push_back(
      {"background",
       Group::Look,
       "RRGGBB|transparent",
       "Behind the scene, and the fog's colour",
       "",
       {},
       [](const Options& o) {
         std::array<char, 8> digits{};
         std::to_chars(digits.data(), digits.data() + digits.size(), o.settings.background, 16);
         return o.settings.background < kOpaque ? "transparent" : std::string(digits.data() + 2, 6);
       },
       [](Options& o, Text text) {
         const char* first = text.data() + (text.starts_with('#') ? 1 : 0);
         const char* end = text.data() + text.size();
         Pixel rgb = 0;
         const bool clear = text == "transparent" || text == "none";
         if (!clear && (end - first != 6 || std::from_chars(first, end, rgb, 16).ptr != end)) {
           throw UsageError("\"" + text + "\" is neither six hex digits RRGGBB nor transparent");
         }
         o.settings.background = clear ? 0 : kOpaque | rgb;
       }});
}

void addLookSettings(std::vector<Setting>& table) {
  table.push_back(choice("filter", Group::Look, "F", &Settings::filter,
                         {"nearest", "dither", "bilinear"}, "Texture filter"));
  table.push_back(
      choice("mips", Group::Look, "N", &Settings::mipmaps, {"off", "on"}, "Mipmaps (on)"));
  table.push_back(choice("light", Group::Look, "L", &Settings::light,
                         {"auto", "off", "shaded", "baked"},
                         "Lighting; auto uses the scene's lightmaps"));
  table.push_back(
      {"brightness",
       Group::Look,
       "B",
       "Above 1 lifts the dark tones (1)",
       "B",
       {"1", "1.25", "1.5", "2"},
       [](const Options& o) { return textOfNumber(o.settings.brightness); },
       [](Options& o, Text text) { o.settings.brightness = readNumber(text, 0.1, 10); }});
  table.push_back(
      {"fog",
       Group::Look,
       "DEPTH|N%|off",
       "Where fog hides all; % is of the scene's size",
       "G",
       {"off", "100%", "50%", "25%"},
       [](const Options& o) {
         return o.settings.fog > 0
                    ? textOfNumber(o.settings.fog) + (o.settings.fogInPercent ? "%" : "")
                    : "off";
       },
       [](Options& o, Text text) {
         o.settings.fogInPercent = text.ends_with('%');
         o.settings.fog =
             text == "off"
                 ? 0
                 : readNumber(text.substr(0, text.size() - o.settings.fogInPercent), 0, 1e15);
       }});
  table.push_back(choice("colours", Group::Look, "C", &Settings::colours, {"true", "256", "15-bit"},
                         "Colour depth"));
  table.push_back(choice("snap", Group::Look, "K", &Settings::snapVertices, {"off", "on"},
                         "Snap vertices to whole pixels (off)"));
}

void addSpeedSettings(std::vector<Setting>& table) {
  table.push_back({"threads",
                   Group::Speed,
                   "N",
                   "How many threads load, bake and draw (all cores)",
                   "",
                   {},
                   [](const Options& o) {
                     return o.settings.threads > 0 ? std::to_string(o.settings.threads) : "";
                   },
                   [](Options& o, Text text) {
                     o.load.threads = o.settings.threads = readWhole(text, 1, 256);
                   }});
  Names targets{"auto"};
  for (const SimdTarget& target : simdTargets()) targets.push_back(target.name);
  table.push_back({"simd",
                   Group::Speed,
                   joined(targets, "|"),
                   "Instruction set",
                   "",
                   {},
                   [](const Options& o) { return o.settings.simd; },
                   [targets](Options& o, std::string text) {
                     for (char& letter : text)
                       letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
                     // Highway calls AVX-512 "AVX3".
                     o.settings.simd = targets[indexIn(targets, text == "avx3" ? "avx512" : text)];
                   }});
  table.push_back(choice("cull", Group::Speed, "", &Settings::culling, {"off", "on"},
                         "Skip what cannot be seen (on)"));
}

}  // namespace

std::span<const Setting> settingTable() {
  static const std::vector<Setting> settings = [] {
    std::vector<Setting> table{preset()};
    for (const auto add : {addSceneSettings, addCameraSettings, addMappingSettings,
                           addPictureSettings, addLookSettings, addSpeedSettings}) {
      add(table);
    }
    return table;
  }();
  return settings;
}

const Setting& settingNamed(std::string_view name) {
  const auto found = std::ranges::find(settingTable(), name, &Setting::name);
  if (found == settingTable().end())
    throw UsageError("there is no setting \"" + std::string(name) + "\"");
  return *found;
}

void stepSetting(const Setting& setting, Options& options, int direction) {
  const auto count = static_cast<std::ptrdiff_t>(setting.steps.size());
  const std::ptrdiff_t at =
      std::ranges::find(setting.steps, setting.get(options)) - setting.steps.begin();
  setting.set(options, setting.steps[at == count ? 0 : (at + direction + count) % count]);
}

}  // namespace spanline
