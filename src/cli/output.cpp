#include "cli/output.hpp"

#include "app/settings/options.hpp"
#include "formats/files.hpp"
#include "formats/png.hpp"
#include "formats/stored_light.hpp"
#include "formats/text.hpp"

namespace spanline {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kOtherPictures =
    ".apng .ase .aseprite .avif .bmp .cur .dds .dib .dng .dpx .emf .eps .exr .gif .hdr .heic .heif "
    ".icns .ico .iff .j2k .jfif .jp2 .jpe .jpeg .jpg .jxl .kra .ktx .ktx2 .lbm .mng .ora .pam .pbm "
    ".pcx .pdf .pfm .pgm .pnm .ppm .psd .qoi .ras .sgi .svg .tga .tif .tiff .wbmp .webp .wmf .xbm "
    ".xcf .xpm .xwd";
constexpr std::string_view kVideos =
    ".3g2 .3gp .asf .avi .flv .h264 .hevc .ivf .m2ts .m2v .m4v .mjpeg .mjpg .mkv .mov .mp4 .mpeg "
    ".mpg .mts .mxf .ogg .ogv .ts .vob .webm .wmv .y4m .yuv";

/// `label` names the file in a message, and `isOfKind` judges it by its first bytes.
void checkReplaceable(const fs::path& file, const std::string& label, const std::string& kind,
                      bool (*isOfKind)(std::string_view)) {
  std::error_code ignored;
  const fs::file_status status = fs::status(file, ignored);
  if (fs::is_directory(status)) throw UsageError(label + " is a folder, not a file");
  // A pipe, or a device such as /dev/null, has nothing to lose.
  if (!fs::exists(status) || isDevice(file)) return;
  // Nor has an empty file, as mktemp makes.
  const std::string start = fs::is_regular_file(status) ? readFile(file, 16) : "?";
  if (!start.empty() && !isOfKind(start))
    throw UsageError(label + " would replace a file that is not " + kind +
                     ", so nothing is written");
  if (isReadOnly(file)) throw UsageError(label + " is read-only, so nothing is written");
}

}  // namespace

void checkPictureName(const fs::path& name) {
  if (name.empty()) throw UsageError("-o needs the name of a file");
  const std::string label = "-o " + textOf(name);
  if (std::error_code ignored; !name.has_filename() || fs::is_directory(name, ignored))
    throw UsageError(label + " is a folder; name a file in it, such as " + textOf(name / "a.png"));
  if (isOneOf(extensionOf(name), kOtherPictures))
    throw UsageError(label + ": Spanline writes PNG only; name the file .png");
  if (isOneOf(extensionOf(name), kVideos)) {
    throw UsageError(label + ": Spanline writes PNG only; for a film, end with -o - | ffmpeg " +
                     "-framerate 60 -i - -pix_fmt yuv420p " + textOf(name));
  }
}

void checkPictureOutput(const fs::path& file, std::span<const fs::path> inputs) {
  std::error_code ignored;
  if (!fs::exists(file, ignored)) return;
  const std::string label = "-o " + textOf(file);
  for (const fs::path& input : inputs) {
    if (fs::equivalent(file, input, ignored))
      throw UsageError(label + " would overwrite a file of the scene, so nothing is written");
  }
  checkReplaceable(file, label, "a PNG picture", isPng);
}

void checkLightOutput(const fs::path& file) {
  checkReplaceable(file, textOf(file), "stored light", isStoredLight);
}

}  // namespace spanline
