// Interview 4.

import { action, card, choiceField, keyField, numberField, removeButton, textField, withUnit } from "../controls.js";
import { record, unusedName } from "../document.js";
import { renameInput, renameInputTerm, renameOutputTerm, ruleSentence } from "../fuzzy/conditions.js";
import { rulesEditor } from "../fuzzy/rules.js";
import { newVariable, termsOf, variableCard, variableEditor, variableSentence } from "../fuzzy/variable.js";
import { html, nothing } from "../lit.js";
import { draft } from "../page.js";
import { preview } from "../preview.js";
import { messagesAt, placeKey } from "../problems.js";
import { quoted, said } from "../words.js";
import {
  anyStateIs,
  nameOf,
  onInspection,
  outcomes,
  REPAIRS_DONE,
  repairRules,
  STATE_FOUND,
  states,
  UNCHANGED,
  unitOf,
} from "./model.js";

const REPAIR = ["repair"];
const [DONE, LIKELIHOOD, CONDITIONS, OUTCOMES] = [REPAIRS_DONE, "likelihood", "conditions", "outcomes"].map((key) => [
  ...REPAIR,
  key,
]);
const TREATMENTS = new Map([
  ["none", "left as it is"],
  ["repair", "repaired"],
  ["replace", "replaced"],
]);

export const repairsStep = {
  id: "maintenance",
  title: "Maintenance",
  purpose: "Say what is done when an inspection finds each state, and how well a repair works.",
  view: () => html`${treatmentCard()}${draft.get(REPAIR) ? repairCards() : nothing}`,
  readBack,
};

function vocabulary() {
  const conditions = draft
    .places(CONDITIONS)
    .map((place) => [place.at(-1), { label: place.at(-1), terms: termsOf(place) }]);
  const inputs = new Map([
    [REPAIRS_DONE, { label: "the repair count", terms: termsOf(DONE) }],
    [STATE_FOUND, { label: "the state found", terms: states().map(nameOf) }],
    ...conditions,
  ]);
  return { inputs, output: { label: "its likelihood", terms: termsOf(LIKELIHOOD) } };
}

function startRepair() {
  if (draft.get(REPAIR) || !anyStateIs("repair")) return;
  const repaired = states().find((state) => onInspection(state) === "repair");
  const repair = record({
    [REPAIRS_DONE]: newVariable(["few", "many"], [0, null]),
    likelihood: newVariable(["very low", "low", "high", "very high"], [0, 1]),
    outcomes: [UNCHANGED, nameOf(repaired)].map((leaves) => record({ leaves, rules: [] })),
  });
  draft.set(REPAIR, repair);
}

function treatmentCard() {
  const treatment = (state) => {
    const place = [...state, "on_inspection"];
    const write = (chosen) => {
      draft.set(place, chosen);
      startRepair();
    };
    return choiceField(place, `Found ${quoted(nameOf(state))}, it is`, [...TREATMENTS], { fallback: "none", write });
  };
  const [isNeeded, isGiven] = [anyStateIs("repair"), Boolean(draft.get(REPAIR))];
  return card(
    "What is done after an inspection?",
    html`<div class="fields">${states().map(treatment)}</div>${messagesAt(REPAIR)}`,
    {
      place: REPAIR,
      tools: html`${isNeeded && !isGiven ? action("Describe a repair", startRepair) : nothing}
        ${isGiven && !isNeeded ? action("Remove the unused repair model", () => draft.remove(REPAIR)) : nothing}`,
    },
  );
}

/** These two have no unit, but an uploaded document may give them a label. */
function unitLabel(place) {
  return draft.keys(place).includes("unit") ? textField([...place, "unit"], "Label of the unit") : nothing;
}

function repairCards() {
  const addCondition = () =>
    draft.set([...CONDITIONS, unusedName("condition", draft.keys(CONDITIONS))], newVariable(["poor", "good"]));
  return html`${variableCard(
    DONE,
    "In which words does the expert count earlier repairs?",
    "Every repair since new counts, effective or not. Beyond the highest count nothing changes.",
    {
      title: "Repairs done",
      renamed: (from, to) => renameInputTerm(repairRules(), REPAIRS_DONE, from, to),
      fields: unitLabel(DONE),
    },
  )}
    ${variableCard(
      LIKELIHOOD,
      "In which words does the expert say how likely an outcome is?",
      "The likelihoods of all outcomes are scaled to add up to 1.",
      {
        title: "Likelihood",
        renamed: (from, to) => renameOutputTerm(repairRules(), from, to),
        fields: unitLabel(LIKELIHOOD),
      },
    )}
    ${draft.places(CONDITIONS).map(conditionCard)}${messagesAt(CONDITIONS)}
    <div class="line">
      ${action("Add a condition of the repair", addCondition)}
      <span class="help">A condition bears on every repair alike, as the crew's skill does.</span>
    </div>
    ${outcomesCard()}`;
}

function conditionCard(place) {
  const name = place.at(-1);
  const renamed = (from, to) => renameInput(repairRules(), from, to);
  const variable = variableEditor(place, {
    title: name,
    unit: unitOf(place),
    renamed: (from, to) => renameInputTerm(repairRules(), name, from, to),
    fields: html`${keyField(place, "What is it called?", { renamed, reserved: [REPAIRS_DONE, STATE_FOUND] })}
      ${textField([...place, "unit"], "Unit")}${numberField([...place, "value"], withUnit("Its value here", unitOf(place)))}`,
  });
  const tools = removeButton(`the condition ${name}`, () => draft.remove(place));
  return card(`Condition: ${name}`, variable, { place, tools });
}

function leftAs(leaves) {
  return leaves === UNCHANGED ? "unchanged" : `at the start of ${quoted(leaves)}`;
}

function outcomesCard() {
  const targets = [UNCHANGED, ...states().map(nameOf)].map((leaves) => [leaves, leftAs(leaves)]);
  const outcome = (place, index) => html`<div class="stack outcome" role="group" aria-label="Outcome ${index + 1}"
    data-place=${placeKey(place)}>
    <div class="line apart">
      ${choiceField([...place, "leaves"], `Outcome ${index + 1}: the repair leaves it`, targets)}
      ${removeButton(`outcome ${index + 1}`, () => draft.remove(place))}
    </div>
    ${rulesEditor([...place, "rules"], vocabulary())}
  </div>`;
  const found = states().map((state) => record({ name: nameOf(state), on_inspection: onInspection(state) }));
  const part = record({ states: found, repair: draft.get(REPAIR) });
  const waiting = "The chance of an effective repair is drawn here once the rules and their words are complete.";
  return card(
    "How can a repair turn out, and how likely is each outcome?",
    html`<div class="beside-preview">
      <div class="stack">
        ${outcomes().map(outcome)}${messagesAt(OUTCOMES)}
        <div class="line">${action("Add an outcome", () => draft.append(OUTCOMES, record({ rules: [] })))}</div>
      </div>
      ${preview("repairs", part, { about: "repairs" }, waiting)}
    </div>`,
    { place: OUTCOMES },
  );
}

function readBack() {
  const treated = (state) => `Found ${quoted(nameOf(state))}, the component is ${TREATMENTS.get(onInspection(state))}.`;
  const sentences = [
    states().map(treated).join(" "),
    "After a failure it is replaced at once. A replacement is as new.",
  ];
  if (!draft.get(REPAIR) || !anyStateIs("repair")) return sentences;
  const condition = (place) =>
    `${variableSentence(place, quoted(place.at(-1)), unitOf(place))} Here it is ${said(draft.get([...place, "value"]), unitOf(place))}.`;
  const outcome = (place) => {
    const rules = draft.places([...place, "rules"]).map((rule) => ruleSentence(rule, vocabulary()));
    return `A repair may leave it ${leftAs(draft.get([...place, "leaves"]))}. ${rules.join(" ")}`;
  };
  return [
    ...sentences,
    variableSentence(DONE, "The repair count"),
    variableSentence(LIKELIHOOD, "A likelihood"),
    ...draft.places(CONDITIONS).map(condition),
    ...outcomes().map(outcome),
  ];
}
