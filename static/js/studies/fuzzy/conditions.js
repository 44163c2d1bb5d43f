// The conditions of rules, as data: every entry is `input: term`, `input: {not: term}` or `join: [conditions]`.

import { draft } from "../page.js";
import { quoted, said } from "../words.js";

export const JOINS = new Map([
  ["or", { word: "or", menu: "any of these" }],
  ["and", { word: "and", menu: "all of these" }],
  ["anor", { word: "ANOR", menu: "ANOR of these" }],
  ["not_anor", { word: "NOT ANOR", menu: "NOT ANOR of these" }],
]);

export const isJoin = (place) => Array.isArray(draft.get(place));
export const isNegated = (place) => draft.get(place) instanceof Map;
export const termPlace = (clause) => (isNegated(clause) ? [...clause, "not"] : clause);

function clausesIn(condition) {
  return draft.places(condition).flatMap((entry) => (isJoin(entry) ? draft.places(entry).flatMap(clausesIn) : [entry]));
}

/** The place of every clause in some lists of rules. Its last step is the input's name. */
export function clausesOf(ruleLists) {
  return ruleLists.flatMap((rules) => draft.places(rules)).flatMap((rule) => clausesIn([...rule, "if"]));
}

export function renameInput(ruleLists, from, to) {
  for (const clause of clausesOf(ruleLists)) {
    // Beside a leftover clause of the new name, renaming would lose one of the two. The server then names this one.
    if (clause.at(-1) === from && !draft.keys(clause.slice(0, -1)).includes(to)) draft.renameKey(clause, to);
  }
}

export function renameInputTerm(ruleLists, input, from, to) {
  for (const clause of clausesOf(ruleLists)) {
    if (clause.at(-1) === input && draft.get(termPlace(clause)) === from) draft.set(termPlace(clause), to);
  }
}

export function renameOutputTerm(ruleLists, from, to) {
  for (const rule of ruleLists.flatMap((rules) => draft.places(rules))) {
    if (draft.get([...rule, "then"]) === from) draft.set([...rule, "then"], to);
  }
}

/** `inputs` is a Map from each name to its `{ label, terms }`, and `output` is a `{ label, terms, text? }`. */
export function ruleSentence(rule, { inputs, output }) {
  const condition = [...rule, "if"];
  const start = draft.keys(condition).length ? `If ${conditionText(condition, inputs)},` : "In every case";
  const weight = draft.get([...rule, "weight"]) ?? 1;
  const weighted = weight === 1 ? "" : ` (with weight ${said(weight)})`;
  const conclusion = output.text?.([...rule, "then"]) ?? quoted(draft.get([...rule, "then"]));
  return `${start} ${output.label} is ${conclusion}${weighted}.`;
}

function conditionText(condition, inputs) {
  const texts = draft.places(condition).map((entry) => {
    const name = entry.at(-1);
    if (isJoin(entry)) return `(${joinText(entry, inputs)})`;
    const verb = isNegated(entry) ? "is not" : "is";
    return `${inputs.get(name)?.label ?? name} ${verb} ${quoted(draft.get(termPlace(entry)))}`;
  });
  return texts.join(" and ") || "always";
}

function joinText(join, inputs) {
  const parts = draft.places(join).map((part) => {
    const text = conditionText(part, inputs);
    return draft.keys(part).length > 1 ? `(${text})` : text;
  });
  if (join.at(-1) === "not_anor" && parts.length === 1) return `not ${parts[0]}`;
  return parts.join(` ${JOINS.get(join.at(-1))?.word ?? join.at(-1)} `);
}
