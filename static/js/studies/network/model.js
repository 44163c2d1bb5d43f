// Reading and changing the network in the draft. A node exists by being listed, or by being the end of an edge.

import { record } from "../document.js";
import { draft } from "../page.js";

export const FIGURES = ["reliability", "failure_rate", "indeterminate"];
const ENDS = ["from", "to"];

export const plainName = (value) => (typeof value === "string" ? value.trim() : "");
export const nameAt = (place) => plainName(draft.get([...place, "name"]));
export const edgePlaces = () => draft.places(["edges"]);
export const canFail = (place) => FIGURES.some((key) => ![undefined, null, false].includes(draft.get([...place, key])));
export const partPlaces = () => [...edgePlaces(), ...draft.places(["nodes"]).filter(canFail)];
export const endsOf = (edge) => ENDS.map((key) => plainName(edge?.get?.(key)));

export function nodeNames() {
  const names = [...draft.list(["edges"]).flatMap(endsOf), ...draft.places(["nodes"]).map(nameAt)];
  return [...new Set(names.filter(Boolean))].sort(new Intl.Collator("en-GB", { numeric: true }).compare);
}

export function unused(stem, taken) {
  const names = new Set(taken);
  let number = 1;
  while (names.has(`${stem}${number}`)) number += 1;
  return `${stem}${number}`;
}

/** Where the node is listed, or would be. */
export function nodePlace(name) {
  const nodes = draft.list(["nodes"]);
  const index = nodes.findIndex((node) => plainName(node?.get?.("name")) === name);
  return ["nodes", index < 0 ? nodes.length : index];
}

export function setOnNode(name, key, value) {
  const place = nodePlace(name);
  draft.set([...place, "name"], name);
  draft.set([...place, key], value);
}

/** Stores places in the diagram, from a Map of names to `{ x, y }`, or to `{}` for none. */
export function placeNodes(points) {
  const listed = new Set(draft.places(["nodes"]).map(nameAt));
  const added = [...points.keys()].filter((name) => !listed.has(name)).map((name) => record({ name }));
  const placed = [...draft.list(["nodes"]), ...added].map((node) => {
    const point = points.get(plainName(node?.get?.("name")));
    if (!point) return node;
    const others = [...node].filter(([key]) => key !== "x" && key !== "y");
    return new Map("x" in point ? [...others, ["x", point.x], ["y", point.y]] : others);
  });
  draft.set(["nodes"], placed);
}

export function addEdge(ends = {}) {
  draft.append(["edges"], record({ name: unused("e", edgePlaces().map(nameAt)), ...ends }));
  return edgePlaces().at(-1);
}

export function renameEdge(place, name) {
  draft.renameKey(["what_if", nameAt(place)], name);
  draft.set([...place, "name"], name);
}

export function removeEdge(place) {
  draft.remove(["what_if", nameAt(place)]);
  draft.remove(place);
}

export function renameNode(from, to) {
  const swap = ([key, value]) => [key, ENDS.includes(key) && plainName(value) === from ? to : value];
  const renamed = (edge) => (endsOf(edge).includes(from) ? new Map([...edge].map(swap)) : edge);
  if (canFail(nodePlace(from))) draft.renameKey(["what_if", from], to);
  setOnNode(from, "name", to);
  draft.set(["edges"], draft.list(["edges"]).map(renamed));
  for (const key of ["source", "sink"]) if (plainName(draft.get([key])) === from) draft.set([key], to);
}

/** With its edges. */
export function removeNode(name) {
  for (const place of edgePlaces().reverse()) if (endsOf(draft.get(place)).includes(name)) removeEdge(place);
  if (canFail(nodePlace(name))) draft.remove(["what_if", name]);
  draft.remove(nodePlace(name));
}
