// Nobody leaves the page, or downloads a report, believing that an unsaved edit is stored.

const PATIENCE_MS = 5000;
const QUESTION =
  "Some edits are not saved, so downloads and other pages will not show them. They stay marked here. Go on anyway?";

export function guardLeaving({ sheet: { outbox }, editor }) {
  let warnedAt = -Infinity;

  async function saveFirst(event) {
    const link = event.target.closest("a[href]:not([target], [href^='#'])");
    if (!link) return;
    editor.commit();
    if (outbox.isEmpty || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const { href } = link;
    await settled(outbox);
    if (!outbox.isEmpty && !window.confirm(QUESTION)) return;
    warnedAt = performance.now();
    location.assign(href);
  }

  document.addEventListener("click", saveFirst, { capture: true });
  window.addEventListener("beforeunload", (event) => {
    editor.commit();
    if (!outbox.isEmpty && performance.now() - warnedAt > 1000) event.preventDefault();
  });
  window.addEventListener("pagehide", () => editor.commit());
}

/** Resolves when the waiting steps are stored, or it is clear that they will not be soon. */
export function settled(outbox) {
  return new Promise((resolve) => {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    const check = () => (!outbox.steps.length || outbox.failure) && resolve();
    signal.addEventListener("abort", resolve);
    outbox.addEventListener("change", check, { signal });
    check();
  });
}
