// The one draft of an editor's page, and the way to have the page drawn again.

import { parseDocument } from "./document.js";
import { Draft } from "./draft.js";
import { Saver } from "./saver.js";
import { Shelf } from "./shelf.js";

const source = document.getElementById("study-state").textContent;
const { version, problems } = JSON.parse(source);

export const root = document.getElementById("editor");
// With "?stored" the page only shows the server's model, and leaves unsaved work to the tab that has it.
export const editable = "editable" in root.dataset && !new URLSearchParams(location.search).has("stored");
export const draft = new Draft(parseDocument(source).get("document"));
export const saver = new Saver(draft, {
  url: root.dataset.draft,
  version,
  problems,
  shelf: new Shelf(root.dataset.shelf),
});

let isDue = false;

export function redraw() {
  if (isDue) return;
  isDue = true;
  queueMicrotask(() => {
    isDue = false;
    root.dispatchEvent(new Event("draw"));
  });
}

draft.addEventListener("change", redraw);
saver.addEventListener("change", redraw);
