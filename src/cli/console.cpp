#include "cli/console.hpp"

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <iostream>

#include "formats/files.hpp"
#include "formats/load.hpp"

namespace spanline {

void say(const std::string& message) {
  std::cerr << "spanline: " + message + "\n";
}

void print(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size() ||
      std::fflush(stdout) != 0) {
    throw Error("standard output: cannot write: " + std::generic_category().message(errno));
  }
}

Listener consoleListener() {
  using Clock = std::chrono::steady_clock;
  return {[](const std::string& message) { say("warning: " + message); },
          [due = Clock::now() + std::chrono::milliseconds(500)](std::string_view stage,
                                                                double fraction) mutable {
            if (Clock::now() < due) return;
            due = Clock::now() + std::chrono::seconds(1);
            say(std::string(stage) + " " + std::to_string(static_cast<int>(100 * fraction)) + "%");
          }};
}

std::unique_ptr<Stage> openStage(const Options& options) {
  const Listener listener = consoleListener();
  auto stage = std::make_unique<Stage>(loadScene(sceneFile(options), options.load, listener));
  stage->prepare(options.settings, listener);
  return stage;
}

void checkOutput(const std::filesystem::path& output, const Scene& scene) {
  for (const char* extension : {".jpg", ".jpeg", ".bmp", ".tga", ".ppm", ".gif", ".webp", ".mp4"}) {
    if (output.extension() == extension)
      throw UsageError("-o " + textOf(output) + ": Spanline writes PNG only; name the file .png");
  }
  std::error_code ignored;
  for (const std::filesystem::path& file : scene.files) {
    if (std::filesystem::equivalent(output, file, ignored)) {
      throw UsageError("-o " + textOf(output) + " would overwrite a file of the scene");
    }
  }
}

}  // namespace spanline
