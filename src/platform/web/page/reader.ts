// Follows the tutorial's links. The files that it links to are in the page, and open over it.

import { byId } from "./dom";

export function connectReader(): void {
  const reader = byId("reader", HTMLDialogElement);
  const text = byId("reader-text", HTMLDivElement);

  document.addEventListener("click", (event) => {
    if (event.target === reader) reader.close();
    const link = event.target instanceof Element ? event.target.closest("a[href^='#']") : null;
    if (!(link instanceof HTMLAnchorElement)) return;
    // The address holds the view, so it is left alone.
    event.preventDefault();
    const { file } = link.dataset;
    const held = document.querySelector(`template[data-file="${CSS.escape(file ?? "")}"]`);
    if (held instanceof HTMLTemplateElement) {
      byId("reader-name", HTMLHeadingElement).textContent = file ?? "";
      text.replaceChildren(held.content.cloneNode(true));
      if (!reader.open) reader.showModal();
      text.scrollTop = 0;
    } else {
      reader.close();
    }
    const place =
      link.hash && (held ? text : document).querySelector(`#${CSS.escape(link.hash.slice(1))}`);
    if (place) place.scrollIntoView();
  });
}
