// Interview 1.

import {
  action,
  card,
  choiceField,
  longTextField,
  moveUpButton,
  nameField,
  removeButton,
  textField,
} from "../controls.js";
import { record, unusedName } from "../document.js";
import { renameInputTerm } from "../fuzzy/conditions.js";
import { html } from "../lit.js";
import { draft } from "../page.js";
import { messagesAt } from "../problems.js";
import { BLANK, listed, quoted } from "../words.js";
import { countsOperations, nameOf, outcomes, repairRules, STATE_FOUND, states, timeUnit, UNCHANGED } from "./model.js";

const CLOCKS = [
  ["time", "Time in service"],
  ["operations", "Operations"],
];

export const statesStep = {
  id: "states",
  title: "Degradation states",
  purpose: "Agree on the stages through which the component wears, such that an inspection can tell them apart.",
  view,
  readBack,
};

function view() {
  const addState = () => draft.append(["states"], record({ name: unusedName("state", states().map(nameOf)) }));
  return html`${card(
    "Which component is this about?",
    html`<div class="fields">
      ${textField(["name"], "Component")}
      ${choiceField(["clock"], "Its life is counted in", CLOCKS, { fallback: "time" })}
      ${textField(["time_unit"], "Unit of time", { fallback: "h", help: "Changing it converts nothing." })}
    </div>`,
  )}
  ${card(
    "Which states does it pass through, from new to worst?",
    html`${states().map(stateRow)}${messagesAt(["states"])}<div class="line">${action("Add a state", addState)}</div>`,
    { place: ["states"] },
  )}`;
}

function stateRow(state, index) {
  const name = nameOf(state);
  const taken = [...states().map(nameOf), UNCHANGED];
  return html`<div class="named-row">
    ${nameField([...state, "name"], `State ${index + 1}`, { name, taken, rename: (to) => rename(state, to) })}
    ${longTextField([...state, "description"], "How is it recognised?")}
    <span class="unbroken">
      ${moveUpButton(name, state, index === 0)}${removeButton(`the state ${name}`, () => draft.remove(state))}
    </span>
  </div>`;
}

function rename(state, to) {
  const from = nameOf(state);
  draft.set([...state, "name"], to);
  renameInputTerm(repairRules(), STATE_FOUND, from, to);
  for (const outcome of outcomes()) {
    if (draft.get([...outcome, "leaves"]) === from) draft.set([...outcome, "leaves"], to);
  }
}

function readBack() {
  const [first, ...later] = states().map((state) => quoted(nameOf(state)));
  const described = states().filter((state) => draft.get([...state, "description"]));
  return [
    later.length
      ? `A new component starts in ${first}, then wears through ${listed(later)}, in that order.`
      : `The component has one state, ${first ?? BLANK}, and does not wear.`,
    ...described.map((state) => `${quoted(nameOf(state))} means: ${draft.get([...state, "description"])}`),
    "It can fail in any state. Wear never takes it beyond the last one.",
    countsOperations() ? "Its life is counted in operations." : `Time is counted in ${quoted(timeUnit())}.`,
  ];
}
