// Interview 3.

import { action, card, numberField, textField, withUnit } from "../controls.js";
import { isBlank, record } from "../document.js";
import { clausesOf, renameOutputTerm, ruleSentence } from "../fuzzy/conditions.js";
import { rulesEditor } from "../fuzzy/rules.js";
import { newVariable, termsOf, variableCard, variableSentence } from "../fuzzy/variable.js";
import { html, nothing } from "../lit.js";
import { draft } from "../page.js";
import { preview } from "../preview.js";
import { messagesAt, placeKey } from "../problems.js";
import { quoted, said } from "../words.js";
import { ageingRules, nameOf, states, timeUnit } from "./model.js";

const TIME = ["transition_time"];
const NOMINAL_HELP = "Required: its length in ordinary service. This only scales the age speed.";

export const ageingStep = {
  id: "ageing",
  title: "Effect on ageing",
  purpose: "Say how long each state lasts under each working condition, if nobody maintains the component.",
  view: () => html`${timeCard()}${states().slice(0, -1).map(stateCard)}${lastState()}`,
  readBack,
};

function vocabulary() {
  const inputs = draft.keys(["factors"]).map((name) => [name, { label: name, terms: termsOf(["factors", name]) }]);
  return { inputs: new Map(inputs), output: { label: "the time", terms: termsOf(TIME) } };
}

function timeCard() {
  const question = "In which words does the expert say how long a state lasts?";
  const isNeeded = states().length > 1;
  if (!draft.get(TIME)) {
    const start = action("Describe transition times", () => draft.set(TIME, newVariable(["short", "medium", "long"])));
    return isNeeded ? card(question, html`${messagesAt(TIME)}<div>${start}</div>`, { place: TIME }) : nothing;
  }
  return variableCard(TIME, question, "The transition time runs from entering a state to entering the next one.", {
    title: "Transition time",
    unit: timeUnit(),
    renamed: (from, to) => renameOutputTerm(ageingRules(), from, to),
    // The study's unit applies. An uploaded document may still carry a label of its own.
    fields: draft.keys(TIME).includes("unit") ? textField([...TIME, "unit"], "Label of the unit") : nothing,
    tools: isNeeded ? nothing : action("Remove: one state needs none", () => draft.remove(TIME)),
  });
}

function stateCard(state, index) {
  const rules = [...state, "rules"];
  const waiting = "The transition time that these rules imply is drawn here once they and their words are complete.";
  return card(
    `How long from ${quoted(nameOf(state))} to ${quoted(nameOf(states()[index + 1]))}?`,
    html`<div class="beside-preview">
      <div class="stack">${rulesEditor(rules, vocabulary())}${nominalField(state)}</div>
      ${preview(placeKey(rules), partFor(rules), { about: "ageing", unit: timeUnit() }, waiting)}
    </div>`,
  );
}

function nominalField(state) {
  return numberField([...state, "nominal_duration"], withUnit("Nominal duration", timeUnit()), { help: NOMINAL_HELP });
}

/** Only what these rules name, so that their curve shows while the rest is unfinished. */
function partFor(rules) {
  const named = clausesOf([rules]).map((clause) => clause.at(-1));
  const factors = draft.places(["factors"]).filter((factor) => named.includes(factor.at(-1)));
  return record({
    factors: new Map(factors.map((factor) => [factor.at(-1), draft.get(factor)])),
    transition_time: draft.get(TIME) ?? null,
    states: [record({ rules: draft.list(rules) })],
  });
}

/** Rules and a duration are left over when a state becomes the last one. */
function lastState() {
  const state = states().at(-1);
  if (!state) return nothing;
  const text = html`<p class="muted">The last state, ${quoted(nameOf(state))}, is never left, so it needs no rules.</p>`;
  const leftovers = [
    [...state, "rules"],
    [...state, "nominal_duration"],
  ];
  if (leftovers.every((place) => isBlank(draft.get(place)))) return text;
  const clear = action("Remove what is unused", () => leftovers.map((place) => draft.remove(place)));
  const content = html`${text}${rulesEditor(leftovers[0], vocabulary())}${nominalField(state)}`;
  return card(`Unused: the ageing of ${quoted(nameOf(state))}`, content, { tools: clear });
}

function readBack() {
  if (states().length < 2) return ["With one state, the component does not age."];
  const aboutState = (state) => {
    const rules = draft.places([...state, "rules"]).map((rule) => ruleSentence(rule, vocabulary()));
    const nominal = said(draft.get([...state, "nominal_duration"]), timeUnit());
    return `${quoted(nameOf(state))} nominally lasts ${nominal}. ${rules.join(" ")}`;
  };
  return [variableSentence(TIME, "The transition time", timeUnit()), ...states().slice(0, -1).map(aboutState)];
}
