// The server's problems with the draft: beside the place they concern, and as a list that leads there.

import { isBlank, isWithin } from "./document.js";
import { html, nothing } from "./lit.js";
import { draft, root, saver } from "./page.js";

const UNANSWERED = /^(This is required\.|null is not allowed)/;

/** The value of `data-place`, by which a problem finds its control. */
export function placeKey(place) {
  return JSON.stringify(place);
}

export function problemsAt(place, { nested = false } = {}) {
  return saver.problems.filter((each) => isWithin(each.place, place) && (nested || each.place.length === place.length));
}

/** A question that is still open is no mistake, and is not marked as one. */
export function isMistake({ place, message }) {
  return !isBlank(draft.get(place)) && !UNANSWERED.test(message);
}

function wording({ message }) {
  return UNANSWERED.test(message) ? "Still to be answered." : message;
}

export function messages(problems, id = nothing) {
  const texts = [...new Set(problems.map(wording))];
  if (!texts.length) return nothing;
  return html`<ul id=${id} class="errorlist small ${problems.some(isMistake) ? "" : "open"}">
    ${texts.map((text) => html`<li>${text}</li>`)}
  </ul>`;
}

/** For a part that has no single control, such as a list of rules. */
export function messagesAt(place, options) {
  return messages(problemsAt(place, options));
}

/** `describe` names a place in the user's words. Problems that then read the same are listed once. */
export function problemList(describe, goTo) {
  const entries = new Map();
  for (const problem of saver.problems.toSorted((a, b) => isMistake(b) - isMistake(a))) {
    const key = `${describe(problem.place)} ${wording(problem)}`;
    if (!entries.has(key)) entries.set(key, problem);
  }
  if (!entries.size) return html`<p class="muted">Nothing is missing. The model can be run.</p>`;
  return html`<ul class="problem-list">
    ${[...entries.values()].map(
      (problem) => html`<li>
        <button class="as-link" @click=${() => goTo(problem.place)}>${describe(problem.place)}</button>
        <span class=${isMistake(problem) ? "danger" : "muted"}>${wording(problem)}</span>
      </li>`,
    )}
  </ul>`;
}

/** Focuses the control for a place, or else for the nearest part that holds it. */
export function focusPlace(place) {
  const marked = new Map([...root.querySelectorAll("[data-place]")].map((each) => [each.dataset.place, each]));
  const found = place.map((_, cut) => marked.get(placeKey(place.slice(0, place.length - cut)))).find(Boolean);
  if (!found) return;
  const controls = "input, select, textarea, button";
  (found.matches(controls) ? found : found.querySelector(controls))?.focus({ preventScroll: true });
  found.scrollIntoView({ block: "center" });
}
