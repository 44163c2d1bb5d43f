// The output, and the method by which the rules reach it.

import { card, choiceField, menu, textField } from "../controls.js";
import { renameOutputTerm } from "../fuzzy/conditions.js";
import { newVariable, termsOf, variableEditor } from "../fuzzy/variable.js";
import { html, nothing } from "../lit.js";
import { draft } from "../page.js";
import { concludesInWords, outputName, outputUnit, RULES } from "./model.js";

const PLACE = ["output"];
const CONCLUSIONS = [
  [true, "A word (Mamdani)"],
  [false, "A number or a linear formula (Takagi–Sugeno–Kang)"],
];
const norms = (...texts) => ["min", "product", "bounded_product"].map((norm, index) => [norm, texts[index]]);
const AND_OR = norms("Minimum and maximum", "Product and probabilistic sum", "Bounded product and sum");
const IMPLICATIONS = norms("Clipping it (minimum)", "Scaling it (product)", "Lowering it (bounded product)");
const AGGREGATIONS = norms("Maximum", "Probabilistic sum", "Bounded sum");
const DEFUZZIFIERS = [
  ["centre_of_area", "Centre of area"],
  ["centre_average", "Centre average"],
  ["mean_of_maxima", "Mean of maxima"],
];
const CRISP = [
  [false, "By degrees (fuzzy)"],
  [true, "Only the strongest (crisp)"],
];

export const outputStep = {
  id: "output",
  title: "Output",
  purpose: "Name what the rules conclude, and choose how their conclusions become one number.",
  view,
};

/** A conclusion of the other form cannot be kept. Undo brings them back. */
function concludeInWords(inWords) {
  for (const rule of draft.places(["rules"])) draft.remove([...rule, "then"]);
  if (inWords && termsOf(PLACE).length) return;
  for (const [key, blank] of newVariable(["low", "medium", "high"]))
    draft.set([...PLACE, key], inWords ? blank : undefined);
}

function view() {
  const inWords = concludesInWords();
  const fields = html`${textField([...PLACE, "name"], "Name", { fallback: "output" })}${textField([...PLACE, "unit"], "Unit")}`;
  const renamed = (from, to) => renameOutputTerm(RULES, from, to);
  const variable = inWords
    ? variableEditor(PLACE, { title: outputName(), unit: outputUnit(), renamed, fields })
    : html`<div class="fields">${fields}</div>`;
  const tools = html`<span class="muted">A rule concludes with</span>
    ${menu("A rule concludes with", CONCLUSIONS, inWords, concludeInWords)}`;
  const setting = (key, label, choices) => choiceField(["settings", key], label, choices, { fallback: choices[0][0] });
  const method = html`<div class="fields wide">
      ${setting("t_norm", "AND and OR are", AND_OR)}
      ${inWords ? setting("implication", "A rule shapes its word by", IMPLICATIONS) : nothing}
      ${inWords ? setting("aggregation", "The rules combine by", AGGREGATIONS) : nothing}
      ${setting("defuzzifier", "The number is the", DEFUZZIFIERS)}${setting("crisp", "An input's words hold", CRISP)}
    </div>
    ${inWords ? nothing : html`<p class="help">Numbers have no area, so their centre of area is their centre average.</p>`}`;
  return html`${card(`Output: ${outputName()}`, variable, { place: PLACE, tools })}${card("Method", method)}`;
}
