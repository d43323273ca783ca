// The address holds the view after its "#", which a browser never sends to a server.

import type { Values } from "./protocol";
import type { Stage } from "./stage";

/** The view in the address. It is empty if that names only a part of the page. */
export function linkInAddress(): Values {
  return location.hash.includes("=")
    ? Object.fromEntries(new URLSearchParams(location.hash.slice(1)))
    : {};
}

export function writeAddress(link: Values): void {
  const text = new URLSearchParams(link).toString().replace(/%2C|%2F|%3A/g, decodeURIComponent);
  if (location.hash !== `#${text}`) history.replaceState(null, "", `#${text}`);
}

/** Rewrites the address whenever the view has changed, but for the mere passing of time. */
export function connectAddress(stage: Stage): void {
  const timeless = (link?: Values) => JSON.stringify({ ...link, time: "" });
  let timer: number | undefined;
  stage.listeners.push(({ view }, inputs, before) => {
    // A link that has just been followed stays as it was written.
    if (!before?.view || timeless(view?.link) === timeless(before.view.link)) return;
    if (inputs.some(({ type }) => type === "link") && !view?.link.scene) return;
    // Browsers limit how often an address may change.
    timer ??= window.setTimeout(() => {
      timer = undefined;
      if (stage.state?.view) writeAddress(stage.state.view.link);
    }, 350);
  });
}
