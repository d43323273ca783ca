// Keeps the browser's pointer lock and full screen in step with the session. Either may change first.

import type { Stage } from "./stage";

export function connectScreen(stage: Stage, frame: HTMLElement): void {
  const tellLock = () => {
    stage.send({ type: "switch", name: "captured", on: document.pointerLockElement !== null });
  };
  document.addEventListener("pointerlockchange", tellLock);
  document.addEventListener("pointerlockerror", tellLock);
  document.addEventListener("fullscreenchange", () => {
    stage.send({ type: "switch", name: "fullScreen", on: document.fullscreenElement !== null });
  });

  stage.listeners.push(({ switches: { captured, fullScreen } }, before) => {
    if (captured !== before?.switches.captured) {
      // A refusal also comes as the event above. Older browsers return no promise.
      if (captured) Promise.resolve(stage.canvas.requestPointerLock()).catch(() => undefined);
      else if (document.pointerLockElement) document.exitPointerLock();
    }
    if (fullScreen !== before?.switches.fullScreen) {
      // Where the browser refuses, as on an iPhone, the picture still fills the page.
      frame.classList.toggle("filling", fullScreen);
      if (fullScreen && document.fullscreenEnabled)
        frame.requestFullscreen().catch(() => undefined);
      if (!fullScreen && document.fullscreenElement) void document.exitFullscreen();
    }
  });
}
