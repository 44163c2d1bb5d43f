// The rows of a tree as nodes and edges: each leaf has a column, and each gate stands over the middle of its inputs.

import { BOX, RADIUS } from "../diagram/drawing.js";

const [ACROSS, DOWN] = [BOX.width + 10, 124];
export const GATE_NAMES = new Map([
  ["or", "OR"],
  ["and", "AND"],
  ["atleast", "Vote"],
  ["not", "NOT"],
  ["xor", "XOR"],
]);

/** The standard symbol of a gate or an event, the letters in it, and its name. */
export function symbol(tree, name) {
  const [type, constant] = [tree.get(name, "type"), tree.get(name, "constant")];
  if (tree.gates.has(name) && type === "atleast") {
    const mark = `${tree.get(name, "min") ?? "?"}/${tree.inputs(name).length}`;
    return { shape: "or", mark, kind: `Vote ${mark}` };
  }
  if (tree.gates.has(name) && GATE_NAMES.has(type)) return { shape: type, kind: GATE_NAMES.get(type) };
  if (!tree.events.has(name)) return { shape: "diamond", mark: "?", kind: "Not defined" };
  if (typeof constant === "boolean") return { shape: "house", mark: String(Number(constant)), kind: "House event" };
  return { shape: "circle", kind: "Event" };
}

export function picture(tree, rows, note) {
  const across = new Map(rows.filter((row) => !row.inputs.length).map((row, column) => [row, column * ACROSS]));
  for (const row of rows.toReversed()) {
    if (row.inputs.length) across.set(row, (across.get(row.inputs[0]) + across.get(row.inputs.at(-1))) / 2);
  }
  const nodes = rows.map((row) => {
    const { id, name, level, isGate, isOpen, isTransfer } = row;
    const folded = { shape: "triangle", mark: isTransfer ? "" : `+${tree.inputs(name).length}` };
    const title = tree.get(name, "label") ? `${name}: ${tree.get(name, "label")}` : name;
    const { shape, mark } = isGate && !isOpen ? folded : symbol(tree, name);
    return { id, x: across.get(row), y: level * DOWN, shape, mark, title, note: note(name), words: "box", tag: name };
  });
  const edges = rows.flatMap((row) => {
    if (!row.above) return [];
    const [from, to] = [across.get(row.above), across.get(row)];
    const [start, end] = [row.above.level * DOWN + RADIUS, row.level * DOWN - RADIUS - BOX.gap - BOX.height];
    const bus = (start + end) / 2;
    const points = [
      [from, start],
      [from, bus],
      [to, bus],
      [to, end],
    ];
    return [{ points, tag: row.name }];
  });
  return { nodes, edges };
}
