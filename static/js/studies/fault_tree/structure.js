// The step in which the tree is built: its outline, its diagram and the selected gate or event.

import { action, choiceField, keyField, numberField, textField } from "../controls.js";
import { html, live, nothing } from "../lit.js";
import { draft, editable, redraw, root, saver } from "../page.js";
import { messagesAt, placeKey } from "../problems.js";
import { addNew, insertAbove, move, remove, renamed, reuse, tree } from "./edits.js";
import { EVENT_NUMBERS, houseField } from "./events.js";
import { Explorer } from "./explorer.js";
import { rowId } from "./folding.js";
import { symbol } from "./picture.js";

const GATE_TYPES = [
  ["or", "OR: any input fails"],
  ["and", "AND: all inputs fail"],
  ["atleast", "Vote: some number fail"],
  ["not", "NOT: its input holds"],
  ["xor", "XOR: just one of two fails"],
];
const SUGGESTIONS = 30;
const typed = new Map();
let refusal = null;

const explorer = new Explorer({
  root,
  tree,
  redraw,
  note,
  isFaulty: (name) => saver.problems.some(({ place }) => place[0] === tree().place(name)[0] && place[1] === name),
  move: editable ? moveTo : undefined,
});

function note(name) {
  const [rate, repair, probability] = ["failure_rate", "repair_time", "probability"].map((key) =>
    tree().get(name, key),
  );
  const short = (value) => (value > 0 && value < 1e-3 ? Number(value).toExponential() : value);
  if (rate != null) return `λ ${short(rate)}/h${repair == null ? "" : `, τ ${repair} h`}`;
  return probability == null ? symbol(tree(), name).kind : `p ${short(probability)}`;
}

/** Selects the last input of a gate. */
function showAdded(gate) {
  const position = tree().inputs(gate).length - 1;
  explorer.folding.reveal(tree(), gate);
  explorer.folding.open.add(gate);
  explorer.select({ id: rowId(gate, position), name: tree().inputs(gate)[position], parent: gate });
}

function settle(reason, gate) {
  refusal = reason && { reason, document: draft.document };
  if (reason) return redraw();
  typed.clear();
  showAdded(gate);
}

function moveTo(row, gate) {
  draft.endStep();
  settle(move(row, gate), gate);
}

function editName(name) {
  const key = placeKey(tree().place(name));
  queueMicrotask(() => {
    const box = [...root.querySelectorAll("input[data-place]")].find((each) => each.dataset.place === key);
    box?.focus();
    box?.select();
  });
}

function add(part, gate) {
  const name = addNew(part, gate);
  explorer.folding.open.add(name);
  showAdded(gate);
  editName(name);
}

function addAbove(row) {
  const gate = insertAbove(row);
  explorer.folding.open.add(gate);
  explorer.reveal(gate);
  editName(gate);
}

/** A box that suggests names as they are typed: a menu of thousands would serve nobody. */
function namePicker(label, button, fits, use) {
  const [id, text] = [`pick-${button}`, typed.get(button) ?? ""];
  const type = ({ target }) => typed.set(button, target.value);
  const submit = () => {
    draft.endStep();
    use((typed.get(button) ?? "").trim());
  };
  return html`<div class="field">
    <label for=${id}>${label}</label>
    <div class="name-picker">
      <input id=${id} list="${id}-names" autocomplete="off" .value=${live(text)} @input=${type}
        @keydown=${({ key }) => key === "Enter" && submit()}>
      ${action(button, submit)}
    </div>
    <datalist id="${id}-names">
      ${tree()
        .search(text)
        .filter(fits)
        .slice(0, SUGGESTIONS)
        .map((name) => html`<option value=${name}></option>`)}
    </datalist>
  </div>`;
}

function gateFields({ name }) {
  const place = ["gates", name];
  const setType = (type) => {
    draft.set([...place, "type"], type);
    draft.set([...place, "min"], type === "atleast" ? 2 : undefined);
  };
  const isVote = tree().get(name, "type") === "atleast";
  const isNew = (each) => each !== name && !tree().inputs(name).includes(each);
  return html`${choiceField([...place, "type"], "Fails when", GATE_TYPES, { write: setType })}
    ${isVote ? numberField([...place, "min"], "Inputs that must fail") : nothing}
    ${messagesAt([...place, "inputs"], { nested: true })}
    ${editable ? namePicker("Reuse an event or gate", "Reuse", isNew, (each) => settle(reuse(each, name), name)) : nothing}`;
}

function eventFields({ name }) {
  return html`<div class="tree-numbers">${EVENT_NUMBERS.map(({ key, title }) => numberField(["events", name, key], title))}</div>
    ${houseField(name)}`;
}

function arrangement(row) {
  const { name, parent, position, isGate } = row;
  const shift = (text, step) => {
    const run = () => draft.moveUp(["gates", parent, "inputs", position + Math.max(step, 0)]);
    return action(text, run, { disabled: tree().inputs(parent)[position + step] === undefined });
  };
  const drop = () => {
    remove(row);
    explorer.select(row.above ?? explorer.rows[0]);
  };
  const isTop = name === tree().top && parent === null;
  const isTarget = (each) => tree().gates.has(each) && each !== name && each !== parent;
  return html`${isTop ? nothing : namePicker("Move to the gate", "Move", isTarget, (gate) => moveTo(row, gate))}
    <div class="line">
      ${parent === null ? nothing : [shift("Earlier", -1), shift("Later", 1)]}
      ${action("Gate above", () => addAbove(row), { label: "Insert a gate above" })}
      ${isGate && !isTop ? action("Make it the top", () => draft.set(["top"], name)) : nothing}
      ${isTop ? nothing : action("Remove", drop, { style: "danger" })}
    </div>`;
}

function inspector(row) {
  const { name, isGate } = row;
  const [place, users] = [tree().place(name), tree().users(name)];
  const onRenamed = (from, to) => {
    renamed(from, to);
    if (explorer.folding.open.has(from)) explorer.folding.open.add(to);
    if (explorer.folding.branch === from) explorer.folding.branch = to;
    explorer.select({ ...row, name: to });
  };
  const fields = () => html`${keyField(place, "Name", { reserved: tree().names, renamed: onRenamed })}
    ${users.length > 1 ? html`<p class="help">Shared by ${users.length} gates.</p>` : nothing}
    ${textField([...place, "label"], "Description")} ${isGate ? gateFields(row) : eventFields(row)}`;
  const link = html`<a href="links/?part=${encodeURIComponent(name)}">Link to a failure mode</a>`;
  return html`<fieldset class="stack tree-inspector" ?disabled=${!editable} aria-label="Selected">
    ${tree().has(name) ? fields() : html`<p class="notice error">"${name}" is not defined.</p>`}
    ${editable ? arrangement(row) : nothing} ${editable && tree().events.has(name) ? link : nothing}
  </fieldset>`;
}

function view() {
  const row = explorer.selected;
  const gate = row?.isGate ? row.name : row?.parent;
  const startAgain = () => draft.set(["top"], addNew("gates"));
  const adder = (text, part) => action(text, () => add(part, gate), { label: `${text} to ${gate}` });
  const tools = gate
    ? [adder("Add an event", "events"), adder("Add a gate", "gates")]
    : action("Add a top gate", startAgain);
  const refused = refusal?.document === draft.document;
  return html`${refused ? html`<p class="notice error" role="alert">${refusal.reason}</p>` : nothing}
    ${messagesAt(["top"])} ${explorer.view({ tools, side: row ? inspector(row) : nothing })}`;
}

export const treeStep = {
  id: "tree",
  title: "Tree",
  purpose: "Start from the failure to be explained, and add what causes it. Double-click a gate to fold or unfold it.",
  wide: true,
  browsable: true,
  view,
  reveal: ([part, name]) => part === "gates" && explorer.reveal(name),
};
