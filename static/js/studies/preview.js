// Charts and sentences that the server works out from part of the draft.

import { drawChart } from "../charts.js";
import { request } from "../requests.js";
import { documentText, sendable } from "./document.js";
import { html } from "./lit.js";
import { redraw, root } from "./page.js";

const PAUSE_MS = 200;
const RETRY_MS = 4000;
const slots = new Map();

customElements.define(
  "study-chart",
  class extends HTMLElement {
    #figure;

    set figure(figure) {
      if (figure !== this.#figure) drawChart(this, figure);
      this.#figure = figure;
    }
  },
);

/**
 * The server's answer to a question about `part`, asked again whenever either changes. `name` tells a page's previews
 * apart. Gives `{ answer, failed, pending }`: while pending, `answer` is the earlier one, and only fit to hold its space.
 */
export function ask(name, part, question) {
  if (!slots.has(name)) slots.set(name, {});
  const slot = slots.get(name);
  const asked = documentText([part, question]);
  if (slot.asked !== asked) {
    clearTimeout(slot.timer);
    slot.stop?.abort();
    Object.assign(slot, { asked, pending: true, stop: new AbortController() });
    slot.timer = setTimeout(() => fill(slot, { document: sendable(part), question }), PAUSE_MS);
  }
  return slot;
}

async function fill(slot, body) {
  const { signal } = slot.stop;
  const answer = await request("POST", root.dataset.preview, body, { signal }).catch(() => null);
  if (signal.aborted) return;
  Object.assign(slot, { answer, failed: !answer, pending: false });
  if (!answer) slot.timer = setTimeout(() => fill(slot, body), RETRY_MS);
  redraw();
}

/** Shows an answer of `{ charts, sentences }`, or the `waiting` text if it has neither. */
export function preview(name, part, question, waiting) {
  return previewOf(ask(name, part, question), waiting);
}

/** The same, of what `ask` gave. */
export function previewOf({ answer, failed, pending }, waiting) {
  const { charts = [], sentences = [] } = answer ?? {};
  const blank = html`<p class="preview-blank">${failed ? "The preview cannot be fetched just now." : waiting}</p>`;
  return html`<div class="preview stack" aria-busy=${pending}>
    ${charts.map(
      ({ title, caption, figure }) => html`<figure>
        <h4>${title}</h4>
        <study-chart role="img" aria-label="${title}. ${caption}" .figure=${figure}></study-chart>
        <figcaption class="help">${caption}</figcaption>
      </figure>`,
    )}
    ${sentences.map((sentence) => html`<p class="notice">${sentence}</p>`)}
    ${charts.length + sentences.length ? "" : blank}
  </div>`;
}
