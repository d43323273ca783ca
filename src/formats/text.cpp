#include "formats/text.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <bit>

#include <cstring>
#include <limits>

#include "spanline/loading.hpp"

namespace spanline {
namespace {

bool isBlank(char c) {
  return c == ' ' || c == '\t';
}

bool isOldNan(std::string_view text) {
  return text.starts_with("1.#IN") || text.starts_with("1.#QNAN") || text.starts_with("1.#SNAN");
}

void appendUtf8(std::string& text, char32_t code) {
  const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  text += static_cast<char>(more == 0 ? code : (0xFF80U >> more | code >> 6 * more));
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80U | (code >> 6 * i & 0x3FU));
}

bool isUtf8(std::string_view text) {
  // Most files are ASCII throughout, which is quickly seen.
  for (std::uint64_t word = 0; text.size() >= sizeof word; text.remove_prefix(sizeof word)) {
    std::memcpy(&word, text.data(), sizeof word);
    if ((word & 0x8080808080808080) != 0) break;
  }
  int owed = 0;
  for (const char byte : text) {
    const int ones = std::countl_one(static_cast<unsigned char>(byte));
    if ((ones == 1) != (owed > 0) || ones > 4) return false;
    owed = ones == 1 ? owed - 1 : std::max(ones - 1, 0);
  }
  return owed == 0;
}

std::string fromUtf16(std::string_view bytes, bool bigEndian) {
  const auto unit = [&](std::size_t at) -> char32_t {
    return static_cast<unsigned char>(bytes[at + !bigEndian]) << 8U |
           static_cast<unsigned char>(bytes[at + bigEndian]);
  };
  std::string text;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if (code >> 10U == 0x36 && at + 3 < bytes.size())
      code = 0x10000 + ((code & 0x3FFU) << 10U | (unit(at += 2) & 0x3FFU));
    appendUtf8(text, code);
  }
  return text;
}

std::string fromWindows1252(std::string_view bytes) {
  constexpr std::u16string_view kFrom128 = u"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
  std::string text;
  for (const char byte : bytes) {
    const unsigned code = static_cast<unsigned char>(byte);
    appendUtf8(text, code >= 128 && code < 160 ? kFrom128[code - 128] : code);
  }
  return text;
}

}  // namespace

std::string decodeText(std::string bytes) {
  const bool big = bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0);
  if (big || bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == 0)) {
    bytes = fromUtf16(bytes, big);
  } else if (!isUtf8(bytes)) {
    bytes = fromWindows1252(bytes);
  }
  while (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  return bytes;
}

std::string lowerCase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c + 'a' - 'A') : c;
  return lower;
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && isBlank(text.front())) text.remove_prefix(1);
  // DOS ended a file with Ctrl+Z.
  while (!text.empty() && (isBlank(text.back()) || text.back() == '\x1A')) text.remove_suffix(1);
  return text;
}

std::string_view withoutComment(std::string_view line) {
  std::size_t at = line.find('#');
  const auto isInNumber = [&] { return at >= 2 && isOldNan(line.substr(at - 2)); };
  while (at != std::string_view::npos && isInNumber()) at = line.find('#', at + 1);
  return trimmed(line.substr(0, at));
}

std::string_view takeWord(std::string_view& text) {
  text = trimmed(text);
  const std::string_view word = text.substr(0, std::ranges::find_if(text, isBlank) - text.begin());
  text = trimmed(text.substr(word.size()));
  return word;
}

std::optional<double> numberFrom(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  double value = 0;
  const auto result = fast_float::from_chars(word.data(), word.data() + word.size(), value);
  if (result.ec == std::errc() && result.ptr == word.data() + word.size()) return value;
  if (isOldNan(word.substr(word.starts_with('-') ? 1 : 0)))
    return std::numeric_limits<double>::quiet_NaN();
  const std::size_t comma = word.find(',');
  if (comma == std::string_view::npos || word.find('.') != std::string_view::npos)
    return std::nullopt;
  return numberFrom(std::string(word).replace(comma, 1, "."));
}

std::optional<std::string_view> LineReader::next() {
  joined_.clear();
  while (!rest_.empty()) {
    const std::size_t end =
        std::ranges::find_if(rest_, [](char c) { return c == '\n' || c == '\r'; }) - rest_.begin();
    const std::string_view line = trimmed(rest_.substr(0, end));
    rest_.remove_prefix(
        std::min(rest_.size(), end + (rest_.substr(end).starts_with("\r\n") ? 2 : 1)));
    ++number_;
    if (joined_.empty() && (line.empty() || line[0] == '#')) continue;
    if (!line.ends_with('\\')) return joined_.empty() ? line : joined_.append(line);
    joined_.append(line).back() = ' ';
  }
  return joined_.empty() ? std::nullopt : std::optional(trimmed(joined_));
}

void LineReader::fail(const std::string& cause) const {
  throw Error("line " + std::to_string(number_) + ": " + cause);
}

double LineReader::takeNumber(std::string_view& words) const {
  const std::string_view word = takeWord(words);
  if (const std::optional<double> number = numberFrom(word)) return *number;
  fail(word.empty() ? "a number is missing"
                    : "\"" + std::string(word.substr(0, 40)) + "\" is not a number");
}

}  // namespace spanline
