// The server's problems with the draft: beside the place they concern, and as a list that leads there.

import { isBlank, isWithin } from "./document.js";
import { html, nothing } from "./lit.js";
import { draft, root, saver } from "./page.js";

const UNANSWERED = /^(This is required\.|null is not allowed)/;

/** The value of `data-place`, by which a problem finds its control. */
export function placeKey(place) {
  return JSON.stringify(place);
}

/** A list's length is counted over its valid entries, so "too few" only echoes a problem with one of them. */
function ownProblems() {
  const isEcho = ({ place, message }) =>
    message.startsWith("Too few entries") &&
    saver.problems.some((other) => other.place.length > place.length && isWithin(other.place, place));
  return saver.problems.filter((problem) => !isEcho(problem));
}

function isUnanswered({ message }) {
  return UNANSWERED.test(message);
}

export function problemsAt(place, { nested = false } = {}) {
  return ownProblems().filter((each) => isWithin(each.place, place) && (nested || each.place.length === place.length));
}

/** A question that is still open is no mistake, and is not marked as one. */
export function isMistake(problem) {
  return !isBlank(draft.get(problem.place)) && !isUnanswered(problem);
}

function wording(problem) {
  return isUnanswered(problem) ? "Still to be answered." : problem.message;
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

/** Mistakes, then open questions, in the order of the steps. Problems that read the same are listed once. */
export function problemList({ steps, stepOf, describe }, goTo) {
  if (saver.failure || saver.conflict) return html`<p class="muted">The model is checked once it is saved.</p>`;
  if (!saver.problems.length) return html`<p class="muted">Nothing is missing. The model can be run.</p>`;
  const inOrder = steps.flatMap((step) => ownProblems().filter(({ place }) => stepOf(place) === step));
  const distinct = [...Map.groupBy(inOrder, (each) => `${describe(each.place)} ${wording(each)}`).values()];
  const item = ([problem]) => html`<li>
    <button class="as-link" @click=${() => goTo(problem.place)}>${describe(problem.place)}</button>
    ${isUnanswered(problem) ? nothing : html`<span class=${isMistake(problem) ? "danger" : "muted"}>${problem.message}</span>`}
  </li>`;
  const list = (heading, entries) =>
    entries.length ? html`<p class="help">${heading}</p><ul class="problem-list">${entries.map(item)}</ul>` : nothing;
  const [open, wrong] = [true, false].map((wanted) => distinct.filter(([each]) => isUnanswered(each) === wanted));
  return html`${list("To put right", wrong)}${list("Still to be answered", open)}`;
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
