import { byId, html } from "./dom";

const MOST_SHOWN = 50;

/** Adds a line below the picture. */
export function tell(...contents: (Node | string)[]): void {
  const list = byId("messages", HTMLUListElement);
  list.append(html("li", {}, ...contents));
  if (list.childElementCount > MOST_SHOWN) list.firstElementChild?.remove();
}

export function clearMessages(): void {
  byId("messages", HTMLUListElement).replaceChildren();
}

/** Shows over the picture what a load is doing, or with no line hides that again. */
export function showProgress(line?: string): void {
  byId("progress", HTMLDivElement).hidden = line === undefined;
  if (line !== undefined) byId("progress-line", HTMLSpanElement).textContent = line;
}

/** Downloads a screenshot at once. A camera path grows with each point, and so gets a link. */
export function offerDownload(file: File): void {
  const link = html("a", { href: URL.createObjectURL(file), download: file.name }, file.name);
  if (file.name.endsWith(".png")) {
    link.click();
    setTimeout(() => {
      URL.revokeObjectURL(link.href);
    }, 60_000);
  } else {
    clearMessages();
    tell("When you have recorded all its points, download ", link, ".");
  }
}
