// Gaps, contradictions and regions that are not monotone.

import { card } from "../controls.js";
import { html } from "../lit.js";
import { ask } from "../preview.js";
import { system, UNFINISHED } from "./model.js";

export const checksStep = {
  id: "checks",
  title: "Checks",
  purpose:
    "Look for inputs that no rule covers, rules that disagree, and places where the output turns back. None of these stops a run.",
  browsable: true,
  view,
};

function view() {
  const { answer, failed, pending } = ask("checks", system(), { about: "checks" });
  if (pending) return html`<p class="preview-blank" role="status">Checking…</p>`;
  if (!answer?.checks)
    return html`<p class="preview-blank" role="status">${failed ? "The checks cannot be fetched just now." : UNFINISHED}</p>`;
  const result = ({ title, findings, clear }) =>
    card(
      title,
      findings.length ? findings.map((text) => html`<p class="notice warning">${text}</p>`) : html`<p>${clear}</p>`,
    );
  return html`${answer.notes.map((note) => html`<p class="notice">${note}</p>`)}${answer.checks.map(result)}`;
}
