// What the designer's steps share.

import { record } from "../document.js";
import { termsOf } from "../fuzzy/variable.js";
import { draft } from "../page.js";

export const RULES = [["rules"]];
export const UNFINISHED = "This shows once the inputs, the output and the rules are finished.";

export const inputNames = () => draft.keys(["inputs"]);
export const inputUnit = (name) => draft.get(["inputs", name, "unit"]) ?? "";
export const outputName = () => draft.get(["output", "name"]) || "output";
export const outputUnit = () => draft.get(["output", "unit"]) ?? "";
export const hasBands = (name) => draft.get(["inputs", name, "bands"]) instanceof Map;
export const measuredRange = (name) => draft.list(["inputs", name, ...(hasBands(name) ? ["bands"] : []), "range"]);

/** Whether the rules conclude with the output's words, and not with numbers. */
export function concludesInWords() {
  const first = draft.get(["rules", 0, "then"]) ?? null;
  return first === null
    ? draft.get(["output", "terms"]) !== undefined
    : termsOf(["output"]).length > 0 && typeof first === "string";
}

export function vocabulary() {
  const inputs = new Map(inputNames().map((name) => [name, { label: name, terms: termsOf(["inputs", name]) }]));
  return { inputs, output: { label: outputName(), terms: termsOf(["output"]) } };
}

/** The draft without its measurements, which previews need not send. */
export function system() {
  const parts = ["inputs", "output", "rules", "settings"].map((key) => [key, draft.get([key])]);
  return record(Object.fromEntries(parts.filter(([, part]) => part !== undefined)));
}
