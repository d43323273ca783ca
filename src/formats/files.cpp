#include "formats/files.hpp"

#include <cerrno>
#include <cstdio>
#include <fstream>
#include <random>

#include "spanline/loading.hpp"

namespace spanline {
namespace {

namespace fs = std::filesystem;

std::error_code lastError() {
  return {errno != 0 ? errno : EIO, std::generic_category()};
}

[[noreturn]] void failToWrite(const fs::path& file, const std::error_code& cause) {
  throw Error(textOf(file) + ": cannot write: " + cause.message());
}

std::error_code writeTo(const fs::path& file, std::string_view bytes) {
  errno = 0;
  std::ofstream out(file, std::ios::binary);
  if (out) out.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  if (out) out.close();
  return out ? std::error_code() : lastError();
}

/// The bytes, written in full beside the file that they are meant for.
class Draft {
 public:
  Draft(const fs::path& target, std::string_view bytes)
      : path_(target.parent_path() / (".spanline-" + std::to_string(std::random_device()()))) {
    if (const std::error_code error = writeTo(path_, bytes)) {
      discard();
      failToWrite(target, error);
    }
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() { discard(); }

  void renameTo(const fs::path& target) const {
    std::error_code error;
    fs::rename(path_, target, error);
    if (error) failToWrite(target, error);
  }

 private:
  void discard() const {
    std::error_code ignored;
    fs::remove(path_, ignored);
  }

  fs::path path_;
};

}  // namespace

std::string textOf(const fs::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

fs::path pathOf(std::string_view utf8) {
  return std::u8string(utf8.begin(), utf8.end());
}

std::string readFile(const fs::path& file) {
  const auto fail = [&](const std::string& cause) { return Error(textOf(file) + ": " + cause); };
  std::error_code error;
  const fs::file_status status = fs::status(file, error);
  if (error) throw fail("cannot read: " + error.message());
  if (fs::is_directory(status)) throw fail("is a folder, not a file");
  if (!fs::is_regular_file(status)) throw fail("is not a regular file");
  const std::uintmax_t size = fs::file_size(file, error);
  if (error) throw fail("cannot read: " + error.message());
  errno = 0;
  std::ifstream in(file, std::ios::binary);
  std::string bytes(in ? size : 0, '\0');
  if (!in.read(bytes.data(), static_cast<std::streamsize>(bytes.size()))) {
    throw fail("cannot read: " + lastError().message());
  }
  return bytes;
}

void replaceFile(const fs::path& file, std::string_view bytes) {
  std::error_code error;
  const fs::file_status status = fs::status(file, error);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    // A device or a pipe is written to; renaming would replace it.
    if (const std::error_code failure = writeTo(file, bytes)) failToWrite(file, failure);
    return;
  }
  // A symbolic link stays, and the file that it points to is replaced.
  const fs::path linked = fs::is_symlink(file, error) ? fs::canonical(file, error) : fs::path();
  const fs::path& target = linked.empty() ? file : linked;
  Draft(target, bytes).renameTo(target);
}

fs::path writeNumberedFile(const fs::path& folder, std::string_view stem,
                           std::string_view extension, std::string_view bytes) {
  const auto nameOf = [&](int number) {
    std::string digits = std::to_string(number);
    digits.insert(0, digits.size() < 3 ? 3 - digits.size() : 0, '0');
    return folder / pathOf(std::string(stem) + "-" + digits + std::string(extension));
  };
  const Draft draft(nameOf(1), bytes);
  for (int number = 1;; ++number) {
    fs::path file = nameOf(number);
    // Mode "x" claims the name, even against another Spanline in the same folder.
    if (std::FILE* claim = std::fopen(file.string().c_str(), "wbx")) {
      std::fclose(claim);
      draft.renameTo(file);
      return file;
    }
    if (errno != EEXIST) failToWrite(file, lastError());
  }
}

}  // namespace spanline
