// A variable: its range, and the terms that describe it, drawn as they are edited.

import {
  action,
  card,
  choiceField,
  keyField,
  menu,
  moveUpButton,
  numberField,
  removeButton,
  withUnit,
} from "../controls.js";
import { record, unusedName } from "../document.js";
import { html, nothing } from "../lit.js";
import { draft } from "../page.js";
import { preview } from "../preview.js";
import { messages, messagesAt, placeKey, problemsAt } from "../problems.js";
import { listed, quoted, said } from "../words.js";

const CORNERS = ["starts at", "fully from", "fully to", "ends at"];
const FORMS = [
  ["corners", "Corners"],
  ["truth", "Truth"],
  ["indeterminacy", "Indeterminacy"],
  ["falsity", "Falsity"],
];
const SHAPES = [
  ["quadratic", "Quadratic"],
  ["linear", "Linear"],
  ["exponential", "Exponential"],
];

const blankCorners = () => CORNERS.map(() => null);

export function newVariable(terms, range = [null, null]) {
  return record({ range, terms: new Map(terms.map((name) => [name, blankCorners()])) });
}

export function termsOf(place) {
  return draft.keys([...place, "terms"]);
}

/**
 * `renamed(from, to)` mends the rules that name a term. `fields` go before the range.
 * The kind's preview must answer `{ about: "sets", axis }` about `{ range, terms }`.
 */
export function variableEditor(place, { title, unit, renamed, fields = nothing }) {
  const [range, terms] = ["range", "terms"].map((key) => [...place, key]);
  const part = record({ range: draft.get(range) ?? null, terms: draft.get(terms) ?? null });
  const question = { about: "sets", axis: withUnit(title, unit) };
  const allCurves = draft.places(terms).every((term) => draft.get(term) instanceof Map);
  const addTerm = () => draft.set([...terms, unusedName("word", termsOf(place))], blankCorners());
  return html`<div class="fields" data-place=${placeKey(range)}>
      ${fields}
      ${["Lowest", "Highest"].map((end, index) => numberField([...range, index], withUnit(end, unit), endOf(range, index)))}
    </div>
    ${messagesAt(range)}
    <div class="beside-preview">
      <div class="stack" data-place=${placeKey(terms)}>
        <div class="term help" aria-hidden="true">
          ${["word", ...(allCurves ? CORNERS.map(() => "") : CORNERS), "form"].map((heading) => html`<span>${heading}</span>`)}
        </div>
        ${draft.places(terms).map((term, index) => termRow(term, index, renamed))}
        ${messagesAt(terms)}
        <div class="line">
          ${action("Add a word", addTerm)}
          ${action("Spread the words evenly", () => spread(place), { disabled: !canSpread(place) })}
        </div>
      </div>
      ${preview(placeKey(place), part, question, "The words are drawn here once the range and their corners are given.")}
    </div>`;
}

export function variableCard(place, question, help, options) {
  const content = html`<p class="muted">${help}</p>${variableEditor(place, options)}`;
  return card(question, content, { place, tools: options.tools });
}

function endOf(range, index) {
  const ends = (value) => [0, 1].map((each) => (each === index ? value : draft.get([...range, each])) ?? null);
  return { write: (value) => draft.set(range, ends(value)) };
}

function termRow(place, index, renamed) {
  const name = place.at(-1);
  const isCurve = draft.get(place) instanceof Map;
  const corner = (label, at) => numberField([...place, at], `${name}: ${label}`, { bare: true, quiet: true });
  const form = isCurve ? draft.get([...place, "part"]) : "corners";
  const problems = problemsAt(place, { nested: true }).filter((each) => draft.get(each.place) !== null);
  return html`<div>
    <div class="term">
      ${keyField(place, `Word ${index + 1}`, { renamed, bare: true, quiet: true })}
      ${isCurve ? curveFields(place) : CORNERS.map(corner)}
      ${menu(`${name}: form`, FORMS, form, (chosen) => setForm(place, chosen))}
      <span class="unbroken">
        ${moveUpButton(name, place, index === 0)}${removeButton(`the word ${name}`, () => draft.remove(place))}
      </span>
    </div>
    ${messages(problems)}
  </div>`;
}

function curveFields(place) {
  const decays = draft.get([...place, "shape"]) === "exponential";
  const setShape = (shape) => {
    draft.set([...place, "shape"], shape);
    draft.remove([...place, shape === "exponential" ? "false_at" : "decay"]);
  };
  return html`<div class="curve">
    ${choiceField([...place, "shape"], "Shape", SHAPES, { fallback: "quadratic", write: setShape, quiet: true })}
    ${numberField([...place, "true_at"], "True at", { quiet: true })}
    ${decays ? numberField([...place, "decay"], "Decay", { quiet: true }) : numberField([...place, "false_at"], "False at", { quiet: true })}
  </div>`;
}

function setForm(place, form) {
  if (form === "corners") draft.set(place, blankCorners());
  else draft.set([...place, "part"], form);
}

function canSpread(place) {
  const [low, high] = draft.list([...place, "range"]);
  return typeof low === "number" && typeof high === "number" && low < high && termsOf(place).length > 0;
}

/** Triangles that peak at even steps, in the order of the list. */
function spread(place) {
  const [low, high] = draft.list([...place, "range"]);
  const names = termsOf(place);
  const last = names.length - 1;
  const peak = (index) => {
    if (index <= 0 || index >= last) return index <= 0 ? low : high;
    return Number((low + ((high - low) * index) / last).toPrecision(9));
  };
  const corners = (index) => (last ? [index - 1, index, index, index + 1].map(peak) : [low, low, high, high]);
  draft.set([...place, "terms"], new Map(names.map((name, index) => [name, corners(index)])));
}

export function variableSentence(place, subject, unit) {
  const [low, high] = draft.list([...place, "range"]);
  const meanings = termsOf(place).map((name) => `${quoted(name)} ${meaning([...place, "terms", name])}`);
  return `${subject} runs from ${said(low)} to ${said(high, unit)}. It is ${listed(meanings)}.`;
}

function meaning(place) {
  if (draft.get(place) instanceof Map) {
    return `by the ${draft.get([...place, "part"])} of being at ${said(draft.get([...place, "true_at"]))}`;
  }
  const [, from, to] = draft.list(place);
  return from === to ? `at ${said(from)}` : `from ${said(from)} to ${said(to)}`;
}
