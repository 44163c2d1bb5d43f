// Which part of a tree is unfolded, as the rows that its outline and its diagram both show.
// A gate that is used several times unfolds where it first shows. Elsewhere it is a transfer to that place.

import { getIn } from "../document.js";

export const MAX_ROWS = 1500;
const FIRST_ROWS = 30;

/** Reads a document whose objects are Maps, and which as a draft may hold anything. */
export class Tree {
  #users;

  constructor(document) {
    const part = (key) => (document.get(key) instanceof Map ? document.get(key) : new Map());
    Object.assign(this, { document, top: document.get("top"), gates: part("gates"), events: part("events") });
  }

  place(name) {
    return [this.gates.has(name) ? "gates" : "events", name];
  }

  get(name, key) {
    return getIn(this.document, [...this.place(name), key]);
  }

  has(name) {
    return this.gates.has(name) || this.events.has(name);
  }

  get names() {
    return [...this.gates.keys(), ...this.events.keys()];
  }

  inputs(name) {
    const inputs = getIn(this.gates, [name, "inputs"]);
    return Array.isArray(inputs) ? inputs : [];
  }

  /** The gates that have `name` as an input. */
  users(name) {
    this.#users ??= Map.groupBy(
      [...this.gates.keys()].flatMap((gate) => this.inputs(gate).map((input) => [input, gate])),
      ([input]) => input,
    );
    return (this.#users.get(name) ?? []).map(([, gate]) => gate);
  }

  /** The top, then the gates that nothing uses. */
  get roots() {
    const loose = [...this.gates.keys()].filter((name) => name !== this.top && !this.users(name).length);
    return this.gates.has(this.top) ? [this.top, ...loose] : loose;
  }

  /** Everything from `starts` down, level by level, each with the gate through which it was reached. */
  below(starts, follows = () => true) {
    const found = new Map(starts.map((name) => [name, null]));
    for (const [name] of found) {
      for (const input of this.inputs(name)) if (!found.has(input) && follows(input)) found.set(input, name);
    }
    return found;
  }

  search(text) {
    const wanted = text.trim().toLowerCase();
    const matches = (name) => `${name} ${this.get(name, "label") ?? ""}`.toLowerCase().includes(wanted);
    const isExact = (name) => Number(name.toLowerCase() === wanted);
    return this.names.filter(matches).sort((one, other) => isExact(other) - isExact(one));
  }
}

export function rowId(parent, position) {
  return JSON.stringify([parent, position]);
}

export class Folding {
  open = new Set();
  branch = null; // A gate that is shown alone.

  roots(tree) {
    return tree.gates.has(this.branch) ? [this.branch] : tree.roots;
  }

  /** Unfolds from the top while the picture stays small. */
  reset(tree) {
    this.open = new Set();
    let rows = 1;
    for (const [name, parent] of tree.below(this.roots(tree))) {
      const size = tree.inputs(name).length;
      if (parent !== null && !(this.open.has(parent) && rows + size <= FIRST_ROWS)) continue;
      this.open.add(name);
      rows += size;
    }
  }

  /** Each row has its `inputs` as rows, if it is unfolded. There are at most MAX_ROWS. */
  rows(tree) {
    const [rows, unfolded] = [[], new Set()];
    const waiting = this.roots(tree).map((name, position) => ({ name, position, above: null }));
    waiting.reverse();
    while (waiting.length && rows.length < MAX_ROWS) {
      const { name, position, above } = waiting.pop();
      const [parent, isGate, isTransfer] = [above?.name ?? null, tree.gates.has(name), unfolded.has(name)];
      const isOpen = isGate && !isTransfer && this.open.has(name);
      const [id, level] = [rowId(parent, position), above ? above.level + 1 : 0];
      const row = { id, name, parent, position, above, level, isGate, isTransfer, isOpen, inputs: [] };
      rows.push(row);
      above?.inputs.push(row);
      if (!isOpen) continue;
      unfolded.add(name);
      const inputs = tree.inputs(name);
      for (let at = inputs.length - 1; at >= 0; at--) waiting.push({ name: inputs[at], position: at, above: row });
    }
    return rows;
  }

  /** Unfolds the shortest way to `name`, and returns its row. */
  reveal(tree, name) {
    const find = () => {
      const rows = this.rows(tree).filter((row) => row.name === name);
      return rows.find((row) => !row.isTransfer);
    };
    if (find()) return find();
    if (!tree.below(this.roots(tree)).has(name)) this.branch = null;
    const parents = tree.below(this.roots(tree));
    for (let gate = parents.get(name); gate; gate = parents.get(gate)) this.open.add(gate);
    if (find()) return find();
    // Past the last row, or in a cycle that hangs from nothing.
    this.branch = tree.gates.has(name) ? name : (tree.users(name)[0] ?? null);
    if (this.branch) this.open = new Set([this.branch]);
    return find();
  }
}
