// Interview 2.

import {
  action,
  card,
  choiceField,
  keyField,
  numberField,
  numbersField,
  removeButton,
  textField,
  withUnit,
} from "../controls.js";
import { record, unusedName } from "../document.js";
import { renameInput, renameInputTerm } from "../fuzzy/conditions.js";
import { newVariable, variableEditor, variableSentence } from "../fuzzy/variable.js";
import { html, nothing } from "../lit.js";
import { draft } from "../page.js";
import { messagesAt, placeKey } from "../problems.js";
import { BLANK, listed, quoted, said } from "../words.js";
import { ageingRules, timeUnit, unitOf } from "./model.js";

const BOUNDS = { low: "Never below", high: "Never above" };
const DISTRIBUTIONS = new Map([
  ["fixed", { menu: "Always the same", asks: { value: "Its value" }, says: (v) => `is always ${v("value")}` }],
  [
    "uniform",
    {
      menu: "Evenly spread (uniform)",
      asks: BOUNDS,
      says: (v) => `is equally likely anywhere from ${v("low")} to ${v("high")}`,
    },
  ],
  [
    "triangular",
    {
      menu: "Peaked (triangular)",
      asks: { ...BOUNDS, mode: "Most often" },
      says: (v) => `lies between ${v("low")} and ${v("high")}, most often near ${v("mode")}`,
    },
  ],
  [
    "truncated_normal",
    {
      menu: "Bell curve (normal)",
      asks: { ...BOUNDS, mean: "Centre", standard_deviation: "Standard deviation" },
      says: (v) =>
        `is centred on ${v("mean")}, give or take ${v("standard_deviation")}, between ${v("low")} and ${v("high")}`,
    },
  ],
  [
    "discrete",
    {
      menu: "A few values (discrete)",
      asks: { values: "The values", probabilities: "Their chances, adding up to 1" },
      says: (v) => `takes the values ${v("values")}, with the chances ${v("probabilities")}`,
    },
  ],
]);
const LISTS = ["values", "probabilities"];

export const factorsStep = {
  id: "factors",
  title: "Influencing factors",
  purpose: "Find the working conditions that speed up or slow down the wear, and the expert's own words for them.",
  view,
  readBack,
};

const factors = () => draft.places(["factors"]);
const typeOf = (factor) => draft.get([...factor, "distribution", "type"]);
const unitFor = (factor, key) => (key === "probabilities" ? "" : unitOf(factor));

function view() {
  const add = () =>
    draft.set(["factors", unusedName("factor", draft.keys(["factors"]))], newVariable(["low", "medium", "high"]));
  const none = html`<p class="card muted">
    Does the load, the temperature or anything else change how fast it wears? If not, go on to the next step.
  </p>`;
  return html`${factors().length ? factors().map(factorCard) : none}${messagesAt(["factors"])}
    <div class="line">${action("Add a factor", add)}</div>`;
}

function factorCard(place) {
  const name = place.at(-1);
  const renamed = (from, to) => {
    renameInput(ageingRules(), from, to);
    draft.renameKey(["variants", "fixed_factors", from], to);
  };
  const remove = () => {
    draft.remove(place);
    draft.remove(["variants", "fixed_factors", name]);
  };
  const variable = variableEditor(place, {
    title: name,
    unit: unitOf(place),
    renamed: (from, to) => renameInputTerm(ageingRules(), name, from, to),
    fields: html`${keyField(place, "What is it called?", { renamed })}${textField([...place, "unit"], "Unit")}`,
  });
  const tools = removeButton(`the factor ${name}`, remove);
  return card(`Factor: ${name}`, html`${variable}${distributionFields(place)}`, { place, tools });
}

function distributionFields(factor) {
  const place = [...factor, "distribution"];
  const changes = [...factor, "mean_time_between_changes"];
  const menus = [...DISTRIBUTIONS].map(([type, { menu }]) => [type, menu]);
  const ask = ([key, label]) =>
    (LISTS.includes(key) ? numbersField : numberField)([...place, key], withUnit(label, unitFor(factor, key)));
  const neverChanges = typeOf(factor) === "fixed" && draft.get(changes) === undefined;
  return html`<div class="fields" data-place=${placeKey(place)}>
      ${choiceField([...place, "type"], "How does it vary in service?", menus, { write: (type) => setType(place, type) })}
      ${Object.entries(DISTRIBUTIONS.get(typeOf(factor))?.asks ?? {}).map(ask)}
      ${neverChanges ? nothing : numberField(changes, withUnit("Changes on average every", timeUnit()))}
    </div>
    ${messagesAt(place)}`;
}

/** Keeps the answers that the new type asks for too. */
function setType(place, type) {
  const kept = Object.keys(DISTRIBUTIONS.get(type).asks).filter((key) => draft.keys(place).includes(key));
  draft.set(place, record({ type, ...Object.fromEntries(kept.map((key) => [key, draft.get([...place, key])])) }));
}

function readBack() {
  if (!factors().length) return ["No working condition changes how fast the component wears."];
  return factors().flatMap((factor) => {
    const name = quoted(factor.at(-1));
    const value = (key) => {
      const place = [...factor, "distribution", key];
      const say = (each) => said(each, unitFor(factor, key));
      return LISTS.includes(key) ? listed(draft.list(place).map(say)) : say(draft.get(place));
    };
    const every = said(draft.get([...factor, "mean_time_between_changes"]), timeUnit());
    const changes = typeOf(factor) === "fixed" ? "" : ` It changes every ${every} on average.`;
    const varies = DISTRIBUTIONS.get(typeOf(factor))?.says(value) ?? BLANK;
    return [variableSentence(factor, name, unitOf(factor)), `In service ${name} ${varies}.${changes}`];
  });
}
