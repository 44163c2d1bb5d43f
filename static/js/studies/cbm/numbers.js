// Interview 5: the expert's numbers.

import { card, numberField, textField, withUnit } from "../controls.js";
import { html } from "../lit.js";
import { draft } from "../page.js";
import { messagesAt, placeKey } from "../problems.js";
import { quoted, said } from "../words.js";
import { anyStateIs, countsOperations, nameOf, states, timeUnit } from "./model.js";
import { simulationCards, simulationSentences } from "./simulation.js";

const ACTIONS = [
  { key: "inspection", name: "An inspection", isNeeded: () => true },
  { key: "repair", name: "A repair", note: "on top of the inspection", isNeeded: () => anyStateIs("repair") },
  {
    key: "replacement",
    name: "A replacement",
    note: "on top of the inspection",
    isNeeded: () => anyStateIs("replace"),
  },
  { key: "failure", name: "A failure", note: "with its replacement", isNeeded: () => true },
];

export const numbersStep = {
  id: "numbers",
  title: "The numbers",
  purpose: "Put figures on failures, downtime and cost, and choose the inspection intervals to compare.",
  view: () => html`${ratesCard()}${actionsCard()}${simulationCards()}`,
  readBack: () => [...states().map(rateSentence), ...actions().map(actionSentence), ...simulationSentences()],
};

const currency = () => String(draft.get(["currency"]) ?? "");
const per = () => `per ${countsOperations() ? "operation" : timeUnit() || "unit of time"}`;
const actions = () => ACTIONS.filter(({ key, isNeeded }) => isNeeded() || draft.get(["actions", key]));

function ratesCard() {
  const rate = (state) => numberField([...state, "failure_rate"], `In ${quoted(nameOf(state))} (${per()})`);
  return card(
    "How often does it fail in each state?",
    html`<p class="muted">One failure in ${said(50_000, timeUnit())} is 0.00002, which can be typed as 2e-5.</p>
      <div class="fields">${states().map(rate)}</div>`,
  );
}

function actionsCard() {
  return card(
    "How long is it out of service each time, and at what cost?",
    html`<div class="fields">${textField(["currency"], "Currency")}</div>${actions().map(actionRow)}`,
    { place: ["actions"] },
  );
}

function actionRow({ key, name, note, isNeeded }) {
  const place = ["actions", key];
  const ask = (part, label) => {
    const write = (value) => {
      draft.set([...place, part], value);
      if (!isNeeded() && !draft.keys(place).length) draft.remove(place);
    };
    return numberField([...place, part], label, { write, help: note });
  };
  return html`<div class="fields" data-place=${placeKey(place)}>
      ${ask("duration", withUnit(`${name} takes`, timeUnit()))}${ask("cost", withUnit(`${name} costs`, currency()))}
    </div>
    ${messagesAt(place)}`;
}

function rateSentence(state) {
  const rate = draft.get([...state, "failure_rate"]);
  const start = `In ${quoted(nameOf(state))} it`;
  if (rate === 0) return `${start} never fails.`;
  const once = rate > 0 ? `: about once in ${said(Number((1 / rate).toPrecision(3)), timeUnit())}` : "";
  return `${start} fails at a rate of ${said(rate)} ${per()}${once}.`;
}

function actionSentence({ key, name, note }) {
  const [duration, cost] = ["duration", "cost"].map((part) => draft.get(["actions", key, part]));
  return `${name} takes ${said(duration, timeUnit())} and costs ${said(cost, currency())}${note ? `, ${note}` : ""}.`;
}
