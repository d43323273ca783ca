#include "formats/sources.hpp"

#include "formats/text.hpp"

namespace spanline {

namespace fs = std::filesystem;

std::string Sources::read(const fs::path& other) {
  touched.push_back(other);
  return readFile(other);
}

std::optional<fs::path> findIgnoringCase(fs::path folder, const fs::path& relative) {
  std::error_code error;
  for (const fs::path& part : relative) {
    fs::path next = folder / part;
    if (!fs::exists(next, error)) {
      for (fs::directory_iterator it(folder.empty() ? "." : folder, error), end;
           !error && it != end; it.increment(error)) {
        if (lowerCase(textOf(it->path().filename())) == lowerCase(textOf(part)))
          next = folder / it->path().filename();
      }
    }
    folder = next;
  }
  return fs::is_regular_file(folder, error) ? std::optional(folder) : std::nullopt;
}

std::optional<fs::path> Sources::find(std::string_view reference, const fs::path& folder) {
  std::string name(trimmed(reference));
  std::erase(name, '"');
  std::ranges::replace(name, '\\', '/');
  const fs::path path = pathOf(name);
  for (const fs::path& base : {folder, file.parent_path()}) {
    for (const fs::path& guess :
         {path, path.filename(), "textures" / path.filename(), "../textures" / path.filename()}) {
      if (std::optional<fs::path> found = findIgnoringCase(base, guess)) return found;
    }
  }
  // So that --watch notices when it appears.
  touched.push_back(folder / path);
  return std::nullopt;
}

}  // namespace spanline
