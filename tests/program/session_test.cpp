// The window's logic, by replayed input.

#include <gmock/gmock.h>

#include "support/files.hpp"
#include "viewer/input.hpp"

namespace spanline::test {
namespace {

void settle(Session& session) {
  while (session.loader) session.advance(0);
}

TEST(Session, AClickOnThePanelAtAGrazingAngleSetsTheSpan) {
  Session session({.scene = sourceFile("tests/fixtures/square.obj")}, {}, {});
  settle(session);
  pressKey(session, SDL_SCANCODE_O, false, false);
  const TexturePlane plane = session.panel.value().plane;
  const dvec3 stopFor64 = plane.pointAt({168, 94});
  session.camera.eye =
      stopFor64 + 300.0 * plane.S + 30.0 * length(plane.S) * directionOf(cross(plane.T, plane.S));
  session.camera.target = plane.pointAt({120, 56});
  const dvec3 clip = session.projection().toPixels() * (stopFor64 - session.camera.eye);
  SDL_Event click{};
  click.button = {.type = SDL_MOUSEBUTTONDOWN,
                  .x = static_cast<int>(clip.x / clip.z),
                  .y = static_cast<int>(clip.y / clip.z)};
  Input().handle(click, session);
  EXPECT_EQ(describeMapping(session.options.settings), "span 64");
}

TEST(Session, ABadDroppedFileLeavesTheScene) {
  const TempFolder folder;
  Session session({}, {}, {});
  settle(session);
  session.open(folder.write("bad.obj", "f 1 2 3"));
  settle(session);
  EXPECT_THAT(session.message, testing::HasSubstr("bad.obj: line 1"));
  EXPECT_EQ(sceneName(session.options), "demo");
}

TEST(Session, WatchReloadsAndKeepsTheCamera) {
  const TempFolder folder;
  const std::string triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
  Session session({.scene = folder.write("a.obj", triangle)}, {.watch = true}, {});
  settle(session);
  session.move({1, 0, 0}, 1);
  const Camera moved = session.camera;
  folder.write("a.obj", triangle + triangle);
  for (int i = 0; i < 3000 && session.stage->scene().polygons.size() == 1; ++i, SDL_Delay(10))
    session.advance(0);
  EXPECT_EQ(session.stage->scene().polygons.size(), 2);
  EXPECT_TRUE(session.camera == moved);
}

}  // namespace
}  // namespace spanline::test
