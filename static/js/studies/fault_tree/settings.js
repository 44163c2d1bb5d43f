// The mission, the sweep and the limits of a run.

import { card, choiceField, longTextField, numberField, numbersField } from "../controls.js";
import { record } from "../document.js";
import { html, nothing } from "../lit.js";
import { draft } from "../page.js";
import { ask } from "../preview.js";
import { messagesAt } from "../problems.js";
import { LIMITS } from "./limits.js";

const yesOrNo = (yes, no) => [
  [true, yes],
  [false, no],
];

function sweepFields(defaults = {}) {
  const number = (key, label, help) => numberField(["vague", key], label, { help, placeholder: defaults[key] });
  const write = (list) => draft.set(["vague", "spreads"], list.length ? list : undefined);
  const spreads = {
    write,
    help: "As fractions: 0.15 is ±15%. Several make a sweep.",
    placeholder: defaults.spreads?.join(", "),
  };
  return html`${numbersField(["vague", "spreads"], "Spreads", spreads)}
    ${numbersField(["vague", "mission_times"], "Further mission times (h)", { help: "Such as 24, 168, 720." })}
    ${number("truth_height", "Truth height", "The confidence in the values as given.")}
    ${number("non_falsity_height", "Non-falsity height", "1 less the evidence against them.")}
    ${number("alpha_step", "α step", "Between the rows of the α tables.")}
    ${choiceField(["vague", "tight"], "Bounds", yesOrNo("Interval and tight", "Interval only"), { fallback: true })}`;
}

function view() {
  const defaults = ask("defaults", record(), { about: "defaults" }).answer ?? {};
  const isVague = draft.get(["vague"]) instanceof Map;
  const setVague = (wanted) => draft.set(["vague"], wanted ? record() : undefined);
  const limit = ([key, label]) => numberField(["limits", key], label, { placeholder: defaults.limits?.[key] });
  const mission = html`<div class="fields">
      ${numberField(["mission_time"], "Mission time (h)", { placeholder: defaults.mission_time })}
    </div>
    ${longTextField(["description"], "Description")}`;
  const sweep = html`<label class="line">
      <input type="checkbox" .checked=${isVague} @change=${({ target }) => setVague(target.checked)}>
      The rates and repair times are only roughly known: give bounds
    </label>
    ${messagesAt(["vague"])} ${isVague ? html`<div class="fields">${sweepFields(defaults.vague)}</div>` : nothing}`;
  const limits = html`<p class="help">A result that would pass a limit is left out, with its reason. Nodes measure the size
      of the decision diagrams that solve the tree. The main results are the top event and the cut sets.</p>
    <div class="fields">${[...LIMITS].map(limit)}</div>`;
  return [card("Mission", mission), card("Vague data", sweep, { place: ["vague"] }), card("Limits", limits)];
}

export const settingsStep = {
  id: "settings",
  title: "Mission and sweep",
  purpose: "An empty box takes the value shown in it.",
  view,
};
