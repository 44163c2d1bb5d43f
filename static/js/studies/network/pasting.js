// Rows from a spreadsheet as edges.

import { numberOrText } from "../document.js";
import { draft } from "../page.js";
import { PasteRefused } from "../table.js";
import { FIGURES, plainName, unused } from "./model.js";

const MAX_EDGES = 5000;
const YES = /^(y|yes|true|1|x|i|\?|indeterminate|both( ways)?|two[ -]?way|↔)$/i;
const NO = /^(|n|no|false|0|one[ -]?way|→)$/i;
const UNKNOWN = /^(i|\?|indeterminate)$/i;

function entry(key, text, line) {
  if (key === "reliability" && UNKNOWN.test(text)) return ["indeterminate", true];
  if (["reliability", "failure_rate"].includes(key)) return [key, text ? numberOrText(text) : undefined];
  if (!["two_way", "indeterminate"].includes(key)) return [key, text || undefined];
  if (!YES.test(text) && !NO.test(text)) throw new PasteRefused(`"${text}" in line ${line} is neither yes nor no.`);
  return [key, YES.test(text) || undefined];
}

/** A line changes the row that it fell on, or else the edge of its name, or else adds an edge. */
export function pasteEdges(lines) {
  const edges = [...draft.list(["edges"])];
  const before = edges.length;
  const indexOf = new Map(edges.map((edge, index) => [plainName(edge?.get?.("name")), index]));
  const names = new Set([...indexOf.keys(), ...lines.map(({ cells }) => cells.get("name"))]);
  const written = new Set();
  for (const [at, { row, cells }] of lines.entries()) {
    if (![...cells.values()].some(Boolean)) continue;
    const index = row?.[1] ?? indexOf.get(cells.get("name") || null) ?? edges.length;
    if (written.has(index)) throw new PasteRefused(`The edge "${cells.get("name")}" comes again in line ${at + 1}.`);
    if (index >= MAX_EDGES) throw new PasteRefused(`A network may have ${MAX_EDGES} edges.`);
    const edge = new Map(edges[index] instanceof Map ? edges[index] : []);
    const entries = [...cells].map(([key, text]) => entry(key, text, at + 1));
    const given = entries.filter(([, value]) => value !== undefined);
    const replaced = given.some(([key]) => FIGURES.includes(key)) ? FIGURES : [];
    for (const key of [...entries.map(([key]) => key).filter((key) => key !== "name"), ...replaced]) edge.delete(key);
    for (const [key, value] of given) edge.set(key, value);
    if (!edge.has("name")) edge.set("name", unused("e", names));
    names.add(edge.get("name"));
    indexOf.set(edge.get("name"), index);
    written.add(index);
    edges[index] = edge;
  }
  draft.set(["edges"], edges);
  return `Edges added: ${edges.length - before}. Edges changed: ${written.size - (edges.length - before)}.`;
}
