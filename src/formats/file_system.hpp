#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace spanline {

/// Where a loader's files are: on the disk, or in memory.
class FileSystem {
 public:
  using Path = std::filesystem::path;

  virtual ~FileSystem() = default;

  /// Whether there is a file or a folder of that name.
  virtual bool exists(const Path& path) const = 0;
  virtual bool isFile(const Path& path) const = 0;
  /// The names of the files and folders in a folder. It is empty if that cannot be listed.
  virtual std::vector<Path> namesIn(const Path& folder) const = 0;
  /// Reads at `most` so many bytes of a file. Throws `Error` with the name and the cause.
  virtual std::string readFrom(const Path& file, std::size_t offset, std::size_t most) const = 0;
  std::string read(const Path& file, std::size_t most) const { return readFrom(file, 0, most); }
};

class DiskFiles final : public FileSystem {
 public:
  bool exists(const Path& path) const override;
  bool isFile(const Path& path) const override;
  std::vector<Path> namesIn(const Path& folder) const override;
  std::string readFrom(const Path& file, std::size_t offset, std::size_t most) const override;
};

/// Files held in memory, by their paths. It never looks at the disk, whatever a scene refers to.
class MemoryFiles final : public FileSystem {
 public:
  /// `files` must outlive this.
  explicit MemoryFiles(const std::map<Path, std::string>& files);

  bool exists(const Path& path) const override;
  bool isFile(const Path& path) const override;
  std::vector<Path> namesIn(const Path& folder) const override;
  std::string readFrom(const Path& file, std::size_t offset, std::size_t most) const override;

 private:
  std::map<Path, std::string_view> files_;
  std::map<Path, std::vector<Path>> folders_;
};

}  // namespace spanline
