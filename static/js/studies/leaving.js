// Nobody runs the study, or leaves its editor, believing that an unsaved edit is stored.

import { saver } from "./page.js";

const QUESTION = "Your latest edits are not saved, so other pages will not show them. Go on anyway?";

/** `refuse(reason)` is told why a run was not started. */
export function guardLeaving(refuse) {
  let warnedAt = -Infinity;

  document.getElementById("run-study").addEventListener("submit", async (event) => {
    event.preventDefault();
    const form = event.target;
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    await saver.save();
    if (saver.isSaved && !saver.problems.length) return form.submit();
    form.ariaBusy = null;
    refuse(saver.isSaved ? "the model is not finished" : "your latest edits are not saved");
  });
  window.addEventListener("pageshow", () => document.getElementById("run-study").removeAttribute("aria-busy"));

  document.addEventListener("click", async (event) => {
    const link = event.target.closest("a[href]:not([target], [href^='#'])");
    if (!link || saver.isSaved || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    await saver.save();
    if (!saver.isSaved && !window.confirm(QUESTION)) return;
    warnedAt = performance.now();
    location.assign(link.href);
  });

  window.addEventListener("beforeunload", (event) => {
    document.activeElement?.blur(); // Enters a name that is being typed.
    if (!saver.isSaved && performance.now() - warnedAt > 1000) event.preventDefault();
  });
}
