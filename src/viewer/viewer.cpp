#include "viewer/viewer.hpp"

#include <utility>

#include "formats/text.hpp"
#include "lab/measures.hpp"
#include "viewer/input.hpp"
#include "viewer/overlays.hpp"
#include "viewer/screen.hpp"

namespace spanline {
namespace {

double shownAspect(const Options& options, const glm::ivec2& window) {
  if (options.fourByThree) return 4.0 / 3;
  const glm::ivec2 size = options.size.value_or(window);
  return 1.0 * size.x / size.y;
}

void blackenAround(const Canvas& window, const glm::ivec2& corner, const glm::ivec2& size) {
  const glm::ivec2 end = corner + size;
  window.fill(0, 0, window.width(), corner.y, kOpaque);
  window.fill(0, end.y, window.width(), window.height(), kOpaque);
  window.fill(0, corner.y, corner.x, size.y, kOpaque);
  window.fill(end.x, corner.y, window.width(), size.y, kOpaque);
}

void drawWindow(Session& session, Screen& screen, Input& input, Image& picture) {
  const Framebuffer whole = screen.pixels();
  const glm::ivec2 window(whole.width, whole.height);
  const double aspect = shownAspect(session.options, window);
  session.viewport =
      clamp(glm::ivec2(std::lround(window.y * aspect), std::lround(window.x / aspect)),
            glm::ivec2(1), window);
  const glm::ivec2 corner = (window - session.viewport) / 2;
  glm::ivec2 points(1);
  SDL_GetWindowSize(screen.window(), &points.x, &points.y);
  input.pixelsPerPoint = dvec2(window) / dvec2(points);
  input.viewportCorner = corner;
  if (session.captured) session.pointer = session.viewport / 2;

  blackenAround(Canvas(whole), corner, session.stage ? session.viewport : glm::ivec2(0));
  const Framebuffer viewport{whole.row(corner.y) + corner.x, session.viewport.x, session.viewport.y,
                             whole.stride};
  const Canvas canvas(viewport);
  FrameCounts counts;
  double milliseconds = 0;
  if (session.stage) {
    const bool direct = session.size() == session.viewport;
    if (!direct && session.size() != glm::ivec2(picture.width, picture.height))
      picture = Image(session.size().x, session.size().y);
    const Framebuffer target = direct ? viewport : framebufferOf(picture);
    std::span<const Probe> probes;
    milliseconds = millisecondsFor([&] {
      if (session.inspector)
        probes = session.stage->drawProbed(session.camera, session.settings(), session.options.time,
                                           target, &counts);
      if (!session.inspector)
        counts =
            session.stage->draw(session.camera, session.settings(), session.options.time, target);
    });
    if (!direct) canvas.stretch(picture);
    if (session.panelShows())
      session.panel->draw(session.projection(), session.pointer, session.options, viewport);
    if (session.inspector) drawInspector(session, canvas, probes);
    for (const dvec2& arm : {dvec2(6, 0), dvec2(0, 6)}) {
      if (session.inspector || session.captured)
        canvas.line(dvec2(session.viewport / 2) - arm, dvec2(session.viewport / 2) + arm, kWhite,
                    2);
    }
  }
  drawHud(session, canvas, counts, milliseconds);
  screen.present();
}

void updateWindowState(Session& session, SDL_Window* window) {
  const std::string title = "Spanline - " + printable(sceneName(session.options)) + " - " +
                            describeMapping(session.options.settings);
  // Keys work once there is a scene, which the full title then shows.
  if (session.stage && title != SDL_GetWindowTitle(window))
    SDL_SetWindowTitle(window, title.c_str());
  if (session.fullScreen != ((SDL_GetWindowFlags(window) & SDL_WINDOW_FULLSCREEN) != 0)) {
    if (SDL_SetWindowFullscreen(window, session.fullScreen ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0) !=
        0)
      session.fullScreen = false;
  }
  // Only on a change, as it flushes mouse motion. Where capture fails, dragging still looks around.
  const SDL_bool captured = session.captured ? SDL_TRUE : SDL_FALSE;
  if (captured != SDL_GetRelativeMouseMode() && SDL_SetRelativeMouseMode(captured) != 0)
    session.captured = false;
}

}  // namespace

void runViewer(const Options& options, const WindowOptions& window, const Listener& listener) {
  Session session(options, window, listener);
  const int height = options.size && options.size->y > 720 ? options.size->y : 720;
  Screen screen(
      {std::clamp<int>(std::lround(height * shownAspect(options, {1280, 720})), 320, 16384),
       height});
  Input input;
  Image picture;
  bool held = false;
  for (Uint64 last = SDL_GetTicks64(); !session.quit;) {
    const bool hidden =
        (SDL_GetWindowFlags(screen.window()) & (SDL_WINDOW_MINIMIZED | SDL_WINDOW_HIDDEN)) != 0;
    const bool idle = hidden || !(held || session.isMoving() || session.dirty || session.loader);
    if (idle) input.sleep();
    Controllers::poll();
    const Uint64 now = SDL_GetTicks64();
    const double seconds = static_cast<double>(now - std::exchange(last, now)) / 1000;
    for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
      if (event.type == SDL_RENDER_DEVICE_RESET) screen.forgetTexture();
      session.attempt([&] { input.handle(event, session); });
    }
    // A key that ended a sleep has not been down all that time.
    held = input.applyHeld(session, idle ? 0 : std::min(seconds, 0.5));
    session.advance(seconds);
    updateWindowState(session, screen.window());
    if (hidden || !std::exchange(session.dirty, false)) continue;
    session.drawOrGoBack([&] { drawWindow(session, screen, input, picture); });

    // Where there is no vsync, this keeps to the display's rate. Sky and flames alone need less.
    SDL_DisplayMode mode{};
    SDL_GetCurrentDisplayMode(SDL_GetWindowDisplayIndex(screen.window()), &mode);
    const Uint64 due = now + 1000 / (mode.refresh_rate > 0 ? mode.refresh_rate : 60) - 1;
    if (const Uint64 drawn = SDL_GetTicks64(); drawn < due)
      SDL_Delay(static_cast<Uint32>(due - drawn));
    if (!held && !session.tour && !session.loader) SDL_WaitEventTimeout(nullptr, 17);
  }
}

}  // namespace spanline
