#include "formats/gltf/schema.hpp"

#include <functional>

#include "formats/text.hpp"

namespace spanline::gltf {
namespace {

using nlohmann::json;

constexpr int kMostDepth = 100;

using Check = std::function<void(json& value, const std::string& place)>;

[[noreturn]] void fail(const std::string& place, const std::string& problem) {
  throw Error("not valid glTF: " + place.substr(1) + " " + problem);
}

/// Checks each value that `pattern` leads to. Its steps are "*" for an array's elements, "?" for
/// an object's members, or names with "|" between them. A null member counts as absent.
void visit(json& value, std::string_view pattern, const std::string& place, const Check& check) {
  if (pattern.empty()) return check(value, place);
  const std::string step(takeWord(pattern));
  if (step == "*" ? !value.is_array() : !value.is_object())
    fail(place, step == "*" ? "is not an array" : "is not an object");
  for (const auto& item : value.items()) {
    const bool matches = step == "*" || step == "?" ||
                         ("|" + step + "|").find("|" + item.key() + "|") != std::string::npos;
    if (matches && (step == "*" || !item.value().is_null()))
      visit(item.value(), pattern, place + "/" + item.key(), check);
  }
}

void whole(json& value, const std::string& place, double end, const std::string& problem) {
  const double number = value.is_number() ? value.get<double>() : -1;
  if (number < 0 || number != std::floor(number)) fail(place, "is not a whole number");
  if (number >= end) fail(place, value.dump() + " is out of range" + problem);
  value = static_cast<std::uint64_t>(number);
}

Check below(double end) {
  return [end](json& value, const std::string& place) { whole(value, place, end, ""); };
}

Check ofType(const char* name, bool (json::*test)() const noexcept) {
  return [name, test](json& value, const std::string& place) {
    if (!(value.*test)()) fail(place, std::string("is not ") + name);
  };
}

Check numbers(std::size_t count) {
  return [count](json& value, const std::string& place) {
    if (!value.is_array() || value.size() != count ||
        !std::all_of(value.begin(), value.end(), std::mem_fn(&json::is_number))) {
      fail(place, "is not " + std::to_string(count) + " numbers");
    }
  };
}

Check having(const char* member) {
  return [member](json& value, const std::string& place) {
    if (!value.contains(member) || value[member].is_null())
      fail(place, std::string("has no ") + member);
  };
}

void checkMembers(json& document) {
  const auto at = [&](const std::string& pattern, const Check& check) {
    visit(document, pattern, "", check);
  };
  const auto indexIn = [&](const std::string& list) -> Check {
    const auto size = static_cast<double>(document.contains(list) ? document[list].size() : 0);
    return [list, size](json& value, const std::string& place) {
      whole(value, place, size, " of the " + list);
    };
  };
  const Check size = below(0x1p53);
  const Check code = below(0x1p31);
  const Check number = ofType("a number", &json::is_number);
  const Check flag = ofType("true or false", &json::is_boolean);
  const Check text = ofType("a string", &json::is_string);

  at("scene", indexIn("scenes"));
  at("scenes * nodes *", indexIn("nodes"));
  at("nodes * children *", indexIn("nodes"));
  at("nodes * mesh", indexIn("meshes"));
  at("nodes * skin", indexIn("skins"));
  at("nodes * camera", indexIn("cameras"));
  at("nodes * translation|scale", numbers(3));
  at("nodes * rotation", numbers(4));
  at("nodes * matrix", numbers(16));
  at("nodes * extensions KHR_lights_punctual light", code);
  at("nodes|meshes * weights *", number);
  at("skins * joints *", indexIn("nodes"));
  at("skins * inverseBindMatrices", indexIn("accessors"));

  at("meshes *", having("primitives"));
  at("meshes * primitives *", having("attributes"));
  at("meshes * primitives * attributes ?", indexIn("accessors"));
  at("meshes * primitives * targets * ?", indexIn("accessors"));
  at("meshes * primitives * indices", indexIn("accessors"));
  at("meshes * primitives * material", indexIn("materials"));
  at("meshes * primitives * mode", below(7));

  at("accessors|images * bufferView", indexIn("bufferViews"));
  at("accessors * byteOffset|count", size);
  at("accessors * componentType", code);
  at("accessors * normalized", flag);
  at("accessors * sparse count", code);
  at("accessors * sparse indices|values bufferView|byteOffset|componentType", code);
  at("bufferViews * buffer", indexIn("buffers"));
  at("bufferViews * byteStride", below(253));
  at("bufferViews|buffers * byteOffset|byteLength", size);
  at("buffers *", having("byteLength"));
  at("buffers|images * uri", text);

  at("textures * source", indexIn("images"));
  at("textures * sampler", indexIn("samplers"));
  at("samplers * wrapS|wrapT", code);
  at("materials * doubleSided", flag);
  at("materials * alphaMode", text);
  at("materials * alphaCutoff", number);
  at("materials * emissiveFactor", numbers(3));
  at("materials * pbrMetallicRoughness baseColorFactor", numbers(4));
  for (const std::string map :
       {"materials * emissiveTexture", "materials * pbrMetallicRoughness baseColorTexture",
        "materials * extensions KHR_materials_pbrSpecularGlossiness diffuseTexture"}) {
    at(map + " index", indexIn("textures"));
    at(map + " texCoord", code);
    at(map + " extensions KHR_texture_transform texCoord", code);
    at(map + " extensions KHR_texture_transform offset|scale", numbers(2));
    at(map + " extensions KHR_texture_transform rotation", number);
  }
}

/// The extensions in one of the file's lists that we lack.
std::string lacking(const json& document, const char* list) {
  constexpr std::array<std::string_view, 7> kKnown{"KHR_texture_transform",
                                                   "KHR_materials_unlit",
                                                   "KHR_mesh_quantization",
                                                   "KHR_lights_punctual",
                                                   "KHR_materials_emissive_strength",
                                                   "KHR_materials_pbrSpecularGlossiness",
                                                   "FB_ngon_encoding"};
  std::string names;
  for (const json& name : document.value(list, json::array())) {
    if (std::ranges::count(kKnown, name.get<std::string>()) == 0)
      names += (names.empty() ? "" : ", ") + name.get<std::string>();
  }
  return names;
}

void checkVersion(const json& document, const Listener& listener) {
  const json& asset = document.at("asset");
  if (!asset.at("version").get<std::string>().starts_with("2."))
    throw Error("only glTF version 2 can be read");
  if (const std::string least = asset.value("minVersion", "2.0"); least > "2.0")
    throw Error("it requires glTF " + least + ", and Spanline reads 2.0");
  if (const std::string names = lacking(document, "extensionsRequired"); !names.empty()) {
    throw Error("it requires " + names +
                ", which Spanline lacks; export it again without that extension (uncompressed, "
                "with PNG or JPEG textures)");
  }
  if (const std::string names = lacking(document, "extensionsUsed"); !names.empty())
    listener.warn("optional extensions are left out: " + names);
}

}  // namespace

json checkedJson(std::string_view text, const Listener& listener) try {
  json document = json::parse(text, [](int depth, json::parse_event_t, const json&) {
    if (depth > kMostDepth) throw Error("the JSON is nested too deeply");
    return true;
  });
  checkVersion(document, listener);
  checkMembers(document);
  return document;
} catch (const json::exception& error) {
  const std::string message = error.what();
  throw Error("the JSON is not valid glTF:" + message.substr(message.find(']') + 1, 200));
}

}  // namespace spanline::gltf
