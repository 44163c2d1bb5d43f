// Interview 5: what to simulate.

import { action, card, choiceField, menu, numberField, numbersField, withUnit } from "../controls.js";
import { record } from "../document.js";
import { html, nothing } from "../lit.js";
import { draft } from "../page.js";
import { BLANK, listed, quoted, said } from "../words.js";
import { timeUnit, unitOf } from "./model.js";

const INTERVALS = ["inspection_intervals"];
const HELD = ["variants", "fixed_factors"];
const SENSITIVITY = ["sensitivity"];
const FILLED_INTERVALS = 16;
// The first choice of each is the format's default.
const CHOICES = {
  schedule: [
    ["restart", "from the last downtime"],
    ["fixed", "on a fixed calendar"],
  ],
  objective: [
    ["unavailability", "least unavailability"],
    ["cost", "least cost"],
  ],
  repairs: [
    ["inferred", "as the expert says"],
    ["always_effective", "always effective"],
    ["never_effective", "never effective"],
  ],
  rules: [
    ["fuzzy", "fuzzy: words blend"],
    ["crisp", "crisp: one word alone"],
  ],
};

function choice(place, label) {
  const choices = CHOICES[place.at(-1)];
  return choiceField(place, label, choices, { fallback: choices[0][0] });
}

function chosen(place) {
  const choices = CHOICES[place.at(-1)];
  return new Map(choices).get(draft.get(place) ?? choices[0][0]) ?? BLANK;
}

export function simulationCards() {
  return html`${planCard()}${variantsCard()}${precisionCard()}`;
}

function planCard() {
  const help = "Several numbers, separated by spaces. Never inspecting is always tried too.";
  const [step, second] = draft.list(INTERVALS);
  const canFill = typeof step === "number" && step > 0 && second === undefined;
  const fill = () => {
    const multiples = Array.from({ length: FILLED_INTERVALS }, (_, index) =>
      Number((step * (index + 1)).toPrecision(12)),
    );
    draft.set(INTERVALS, multiples);
  };
  return card(
    "Which plans should be compared?",
    html`<div class="fields">
        ${numberField(["mission_time"], withUnit("Mission to plan for", timeUnit()))}
        ${choice(["schedule"], "An interval is counted")}${choice(["objective"], "Recommend the interval of")}
      </div>
      ${numbersField(INTERVALS, withUnit("Inspection intervals", timeUnit()), { help })}
      ${canFill ? html`<div>${action(`Try its first ${FILLED_INTERVALS} multiples`, fill)}</div>` : nothing}`,
  );
}

function variantsCard() {
  const names = new Set([...draft.keys(["factors"]), ...draft.keys(HELD)]);
  const hold = (name) =>
    numberField([...HELD, name], withUnit(`Hold ${name} at`, unitOf(["factors", name])), { placeholder: "not held" });
  return card(
    "What if?",
    html`<p class="muted">A variant sets part of the model aside without changing it. Compare its run under Runs.</p>
      <div class="fields">
        ${choice(["variants", "repairs"], "Repairs are")}${choice(["variants", "rules"], "Rules are")}${[...names].map(hold)}
      </div>`,
  );
}

function precisionCard() {
  const isAsked = Boolean(draft.get(SENSITIVITY));
  const answers = [
    [false, "No"],
    [true, "Yes, which takes longer"],
  ];
  const ask = (wanted) => draft.set(SENSITIVITY, wanted ? record() : undefined);
  const sensitivity = html`
    ${numberField([...SENSITIVITY, "step"], "Move each number by", { placeholder: "0.1", help: "0.1 is a tenth." })}
    ${numberField([...SENSITIVITY, "trials"], "Histories for each move", { placeholder: "1000" })}`;
  return card(
    "How thorough should the simulation be?",
    html`<div class="fields">
        ${numberField(["trials"], "Histories", { placeholder: "5000", help: "Four times as many halve the error." })}
        ${numberField(["seed"], "Seed", { placeholder: "1", help: "One seed always gives one result." })}
        ${numberField(["time_bins"], "Steps in the chart over time", { placeholder: "48" })}
      </div>
      <div class="fields">
        <div class="field">
          <label for="sensitivity">Test the sensitivity?</label>
          ${menu("", answers, isAsked, ask, { id: "sensitivity" })}
        </div>
        ${isAsked ? sensitivity : nothing}
      </div>`,
  );
}

export function simulationSentences() {
  const intervals = listed(draft.list(INTERVALS).map((interval) => said(interval, timeUnit())));
  const mission = said(draft.get(["mission_time"]), timeUnit());
  const held = draft.places(HELD).map((place) => `${quoted(place.at(-1))} is held at ${said(draft.get(place))}`);
  const variants = Object.entries({ repairs: "inferred", rules: "fuzzy" })
    .filter(([key, usual]) => (draft.get(["variants", key]) ?? usual) !== usual)
    .map(([key]) => `${key} are ${chosen(["variants", key])}`);
  return [
    `Over a mission of ${mission}, the study tries intervals of ${intervals}, counted ${chosen(["schedule"])}.`,
    `It recommends the one of ${chosen(["objective"])}, unless never inspecting does as well.`,
    ...(held.length + variants.length ? [`As a variant, ${listed([...held, ...variants])}.`] : []),
  ];
}
