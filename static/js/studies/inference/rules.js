// The rules, and the sentences in which they are read back.

import { action, card, longTextField, numberField } from "../controls.js";
import { record } from "../document.js";
import { ruleSentence } from "../fuzzy/conditions.js";
import { rulesEditor } from "../fuzzy/rules.js";
import { html } from "../lit.js";
import { draft } from "../page.js";
import { said } from "../words.js";
import { concludesInWords, inputNames, vocabulary } from "./model.js";

export const rulesStep = {
  id: "rules",
  title: "Rules",
  purpose:
    "Say what follows from the inputs. A group joins conditions by OR, AND, ANOR (midway between the two) or NOT ANOR.",
  view: () => card("If and then", rulesEditor(["rules"], ruleVocabulary())),
  readBack: sentences,
};

export function sentences() {
  const words = ruleVocabulary();
  return draft.places(["rules"]).map((rule) => ruleSentence(rule, words));
}

function ruleVocabulary() {
  const words = vocabulary();
  const numeric = concludesInWords() ? {} : { editor: numberEditor, text: numberText };
  return { ...words, output: { ...words.output, ...numeric }, footer: note };
}

function note(rule) {
  const place = [...rule, "note"];
  const label = `Note on rule ${rule.at(-1) + 1}`;
  if (draft.get(place) !== undefined)
    return longTextField(place, label, { bare: true, quiet: true, write: (text) => draft.set(place, text ?? "") });
  return html`<div>${action("+ note", () => draft.set(place, ""), { style: "quiet as-link", label: `Add a note to rule ${rule.at(-1) + 1}` })}</div>`;
}

const isLinear = (place) => draft.get(place) instanceof Map;

function numberEditor(place) {
  const box = (at, label, placeholder) =>
    html`<span class="coefficient">${numberField(at, label, { bare: true, quiet: true, placeholder })}</span>`;
  const style = "quiet as-link";
  if (!isLinear(place)) {
    const toFormula = () => draft.set(place, record({ constant: draft.get(place) ?? 0 }));
    return html`${box(place, "Conclusion")}${action("+ inputs", toFormula, { style, label: "Make it a linear formula" })}`;
  }
  // A removed input keeps its box until that is emptied, so that the formula does not change unseen.
  const names = [...new Set([...inputNames(), ...draft.keys([...place, "coefficients"])])];
  return html`${box([...place, "constant"], "Constant", "0")}
    ${names.map((name) => html`<span>+</span>${box([...place, "coefficients", name], `Coefficient of ${name}`, "0")}<span>× ${name}</span>`)}`;
}

function numberText(place) {
  if (!isLinear(place)) return said(draft.get(place));
  const terms = draft.places([...place, "coefficients"]).map((each) => `${said(draft.get(each))} × ${each.at(-1)}`);
  return [said(draft.get([...place, "constant"]) ?? 0), ...terms].join(" + ");
}
