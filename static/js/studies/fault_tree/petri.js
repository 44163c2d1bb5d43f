// The Petri net of the tree or of one branch, and the steps from it to the minimal cut sets.

import "../diagram/figure.js";
import { record } from "../document.js";
import { html, nothing } from "../lit.js";
import { redraw } from "../page.js";
import { ask } from "../preview.js";
import { tree } from "./edits.js";

let branch = "";

/** The net needs no numbers, so it can be seen before the events have any. */
function structure(top) {
  const names = [...tree().below([top]).keys()];
  const standIn = (name) => {
    const constant = tree().get(name, "constant");
    return record(typeof constant === "boolean" ? { constant } : { probability: 0 });
  };
  const part = (all, value) => new Map(names.filter((name) => all.has(name)).map((name) => [name, value(name)]));
  return record({
    top,
    gates: part(tree().gates, (name) => tree().gates.get(name)),
    events: part(tree().events, standIn),
  });
}

function setView({ places, struck_out: isStruck }) {
  const text = places.join(" · ") || "(no event)";
  return html`<li class="badge">${isStruck ? html`<s>${text}</s> <span class="muted">struck out</span>` : text}</li>`;
}

function stepsView({ steps, cut_sets: cutSets, reason }) {
  const step = ({ explanation, rows }) => html`<li>${explanation}<ul class="set-list">${rows.map(setView)}</ul></li>`;
  const found = html`<p class="help">A set that contains another is struck out.</p>
    <ol class="stack petri-steps">${steps.map(step)}</ol>
    <h3>Minimal cut sets</h3>
    <ul class="set-list" aria-label="Minimal cut sets">${cutSets.map((places) => setView({ places }))}</ul>`;
  return html`<section class="card"><h3>From the net to its cut sets</h3>${reason ? html`<p class="muted">${reason}</p>` : found}</section>`;
}

function view() {
  const top = tree().gates.has(branch) ? branch : tree().top;
  const { answer, failed, pending } = ask("petri", structure(top), { about: "petri_net" });
  const choose = ({ target }) => {
    branch = target.value;
    redraw();
  };
  const waiting = failed ? "The net cannot be fetched just now." : (answer?.obstacle ?? "Drawing the net…");
  return html`<label class="line">From the gate
      <select @change=${choose}>
        ${[...tree().gates.keys()].map((name) => html`<option value=${name} .selected=${name === top}>${name}</option>`)}
      </select>
    </label>
    <div class="preview stack" aria-busy=${pending}>
      ${answer?.diagram ? html`<diagram-figure .diagram=${answer.diagram}></diagram-figure>` : html`<p class="preview-blank">${waiting}</p>`}
      ${answer?.diagram ? stepsView(answer) : nothing}
    </div>`;
}

export const petriStep = {
  id: "petri",
  title: "Petri net",
  purpose: "The same logic as places and transitions. It follows the tree, and there is nothing to fill in.",
  wide: true,
  browsable: true,
  view,
};
