// The rule viewer and the response surface. Where the sliders stand is no part of the document.

import { asChoices, card, menu, withUnit } from "../controls.js";
import { numberOrText, sendable } from "../document.js";
import { html, live, nothing } from "../lit.js";
import { draft, redraw } from "../page.js";
import { ask, preview, previewOf } from "../preview.js";
import { hasBands, inputNames, inputUnit, measuredRange, outputName, system, UNFINISHED } from "./model.js";
import { sentences } from "./rules.js";

const typed = new Map();
const axes = [];

export const viewerStep = {
  id: "viewer",
  title: "Rule viewer",
  purpose: "Move the sliders to see how strongly each rule fires, and what the rules conclude together.",
  wide: true,
  browsable: true,
  view,
};

const tidy = (number) => String(Number(number.toPrecision(10)));

function textOf(name) {
  const [low, high] = measuredRange(name);
  return typed.get(name) ?? (typeof low === "number" && typeof high === "number" ? tidy((low + high) / 2) : "");
}

const valuesOf = (names) => sendable(new Map(names.map((name) => [name, numberOrText(textOf(name))])));

function slider(name, index) {
  const [low, high] = measuredRange(name);
  const label = withUnit(name, inputUnit(name));
  const move = ({ target }) => {
    typed.set(name, target.value);
    redraw();
  };
  return html`<div class="slider">
    <label for="value-${index}">${label}</label>
    <input type="range" aria-label="Slider for ${label}" min=${low} max=${high}
      step=${tidy((high - low) / (hasBands(name) ? 1000 : 100))} .value=${live(textOf(name))} @input=${move}>
    <input id="value-${index}" inputmode="decimal" autocomplete="off" .value=${live(textOf(name))} @input=${move}>
  </div>`;
}

function view() {
  const slot = ask("case", system(), { about: "case", values: valuesOf(inputNames()) });
  const { firings = [], output, problems = [] } = slot.answer ?? {};
  // A problem of the system is listed below in the user's words. Only one with a slider is told here.
  const refusal = problems.find((text) =>
    inputNames().some((name) => text.replace(/^values\./, "").startsWith(`${name}:`)),
  );
  const waiting = slot.failed ? "The server does not answer." : (refusal?.replace(/^values\./, "") ?? UNFINISHED);
  const answer = html`<p class="notice ${output ? "lead" : ""} answer" id="inferred" role="status" aria-busy=${slot.pending}>
    ${output ? html`${outputName()}: <strong>${output}</strong>` : slot.answer || slot.failed ? waiting : "Working…"}
  </p>`;
  const chart = slot.answer?.charts?.length ? previewOf(slot) : nothing;
  return html`<div class="halves viewer">
    <div class="stack">
      ${card("Inputs", html`${inputNames().map(slider)}${answer}${chart}`)}${surface()}
    </div>
    ${card("Firing of each rule", firingTable(firings, slot.pending))}
  </div>`;
}

function firingTable(firings, pending) {
  const row = (sentence, index) => {
    const firing = firings[index];
    const note = draft.get(["rules", index, "note"]);
    return html`<tr class=${firing === 0 ? "muted" : ""}>
      <th scope="row">${index + 1}</th>
      <td class="user-text">${sentence}${note && firing > 0 ? html`<div class="help">${note}</div>` : nothing}</td>
      <td class="number unbroken answer" aria-busy=${pending}>
        ${firing === undefined ? nothing : html`<progress aria-hidden="true" .value=${firing}></progress> ${firing > 0 && firing < 0.001 ? firing.toExponential(0) : firing.toFixed(3)}`}
      </td>
    </tr>`;
  };
  return html`<table id="firings">
    <thead><tr><th>Rule</th><th>Says</th><th class="number">Firing</th></tr></thead>
    <tbody>${sentences().map(row)}</tbody>
  </table>`;
}

function surface() {
  const names = inputNames();
  const x = names.includes(axes[0]) ? axes[0] : names[0];
  const others = names.filter((name) => name !== x);
  const y = axes[1] === "" || others.includes(axes[1]) ? axes[1] : (others[0] ?? "");
  const across = [x, y].filter(Boolean);
  const choose = (axis) => (name) => {
    axes[axis] = name;
    redraw();
  };
  const tools = html`${menu("Input along the bottom", asChoices(names), x, choose(0))}<span class="muted">and</span>
    ${menu("Input up the side", [...asChoices(others), ["", "no other"]], y, choose(1))}`;
  const question = { about: "surface", across, values: valuesOf(names.filter((name) => !across.includes(name))) };
  return card("Surface", preview("surface", system(), question, UNFINISHED), { tools });
}
