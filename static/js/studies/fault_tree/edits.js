// Changes to the structure of the tree in the draft. One that is refused returns its reason.

import { record, setIn, unusedName } from "../document.js";
import { draft } from "../page.js";
import { Tree } from "./folding.js";

let current;

export function tree() {
  if (current?.document !== draft.document) current = new Tree(draft.document);
  return current;
}

function inputsOf(gate) {
  return ["gates", gate, "inputs"];
}

/** `part` is "gates" or "events". Returns the new name. */
export function addNew(part, gate) {
  const stem = part === "gates" ? "Gate" : "Event";
  let name = unusedName(stem, draft.keys([part]));
  if (tree().has(name)) name = unusedName(stem, tree().names);
  draft.set([part, name], record(part === "gates" ? { type: "or", inputs: [] } : {}));
  if (gate !== undefined) draft.append(inputsOf(gate), name);
  return name;
}

export function reuse(name, gate) {
  if (!tree().has(name)) return `There is no event or gate called "${name}".`;
  if (!tree().gates.has(gate)) return `There is no gate called "${gate}".`;
  if (tree().inputs(gate).includes(name)) return `"${name}" is an input of "${gate}" already.`;
  const parents = tree().below([name]);
  if (parents.has(gate)) {
    const way = [];
    for (let step = gate; step !== null; step = parents.get(step)) way.unshift(step);
    return `That would make a cycle: ${[gate, ...way].join(" → ")}.`;
  }
  draft.append(inputsOf(gate), name);
}

export function move({ name, parent, position }, gate) {
  const refusal = reuse(name, gate);
  if (!refusal && parent !== null) draft.remove([...inputsOf(parent), position]);
  return refusal;
}

/** Gates that nothing uses any more go too. An event with data stays in the table of events. */
export function remove({ name, parent, position }) {
  if (parent !== null) draft.remove([...inputsOf(parent), position]);
  const before = tree();
  const branch = before.below([name]);
  const kept = before.below([before.top, ...[...before.gates.keys()].filter((gate) => !branch.has(gate))]);
  const stays = (each) => !branch.has(each) || kept.has(each);
  draft.set(["gates"], new Map([...before.gates].filter(([each]) => stays(each))));
  draft.set(["events"], new Map([...before.events].filter(([each, event]) => stays(each) || event?.size)));
}

/** Puts a new gate between a row and its parent, or over the top. Returns its name. */
export function insertAbove({ name, parent, position }) {
  const gate = addNew("gates");
  draft.set(inputsOf(gate), [name]);
  if (parent !== null) draft.set([...inputsOf(parent), position], gate);
  else if (name === tree().top) draft.set(["top"], gate);
  return gate;
}

/** Mends the references to a gate or an event whose key has changed. */
export function renamed(from, to) {
  const before = tree();
  const gates = new Map(before.gates);
  for (const gate of before.users(from)) {
    const inputs = before.inputs(gate).map((name) => (name === from ? to : name));
    gates.set(gate, setIn(gates.get(gate), ["inputs"], inputs));
  }
  draft.set(["gates"], gates);
  if (before.top === from) draft.set(["top"], to);
}
