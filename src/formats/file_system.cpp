#include "formats/file_system.hpp"

#include "formats/files.hpp"
#include "spanline/loading.hpp"

namespace spanline {
namespace {

/// Normalises a path, so that "a/../b/" and "./b" are both "b". The top folder is "".
std::filesystem::path plainPathOf(const std::filesystem::path& path) {
  std::filesystem::path plain = path.lexically_normal();
  if (!plain.has_filename()) plain = plain.parent_path();
  return plain == "." ? "" : plain;
}

}  // namespace

bool DiskFiles::exists(const Path& path) const {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

bool DiskFiles::isFile(const Path& path) const {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored);
}

std::vector<FileSystem::Path> DiskFiles::namesIn(const Path& folder) const {
  std::vector<Path> names;
  std::error_code error;
  for (std::filesystem::directory_iterator it(folder.empty() ? "." : folder, error), end;
       !error && it != end; it.increment(error)) {
    names.push_back(it->path().filename());
  }
  return names;
}

std::string DiskFiles::readFrom(const Path& file, std::size_t offset, std::size_t most) const {
  return readFile(file, most, offset);
}

MemoryFiles::MemoryFiles(const std::map<Path, std::string>& files) {
  for (const auto& [name, bytes] : files) {
    files_[plainPathOf(name)] = bytes;
    for (Path path = plainPathOf(name); path.has_filename(); path = path.parent_path())
      folders_[path.parent_path()].push_back(path.filename());
  }
}

bool MemoryFiles::exists(const Path& path) const {
  return isFile(path) || folders_.contains(plainPathOf(path));
}

bool MemoryFiles::isFile(const Path& path) const {
  return files_.contains(plainPathOf(path));
}

std::vector<FileSystem::Path> MemoryFiles::namesIn(const Path& folder) const {
  const auto found = folders_.find(plainPathOf(folder));
  return found != folders_.end() ? found->second : std::vector<Path>();
}

std::string MemoryFiles::readFrom(const Path& file, std::size_t offset, std::size_t most) const {
  const auto found = files_.find(plainPathOf(file));
  if (found == files_.end())
    throw Error(textOf(file) + ": cannot read: it is not among the files in memory");
  return std::string(found->second.substr(std::min(offset, found->second.size()), most));
}

}  // namespace spanline
