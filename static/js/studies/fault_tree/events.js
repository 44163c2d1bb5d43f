// The table of events.

import { action, choiceField, keyField, numberField, removeButton, textField } from "../controls.js";
import { numberOrText } from "../document.js";
import { html } from "../lit.js";
import { draft } from "../page.js";
import { EditableTable, PasteRefused } from "../table.js";
import { addNew, renamed, tree } from "./edits.js";

export const EVENT_NUMBERS = [
  { key: "failure_rate", title: "Failure rate (1/h)", aliases: ["λ (per hour)", "lambda (/h)", "rate (per h)"] },
  { key: "repair_time", title: "Repair time (h)", aliases: ["τ", "tau", "MTTR (hours)"] },
  { key: "probability", title: "Probability", aliases: ["p", "q"] },
  { key: "spread", title: "Own spread", aliases: ["spread"] },
];
const SOURCES = ["failure_rate", "probability", "constant"];
const HOUSE_STATES = [
  [undefined, "No"],
  [true, "Always true"],
  [false, "Always false"],
];

export function houseField(name, options) {
  return choiceField(
    ["events", name, "constant"],
    options ? `${name}: House event` : "House event",
    HOUSE_STATES,
    options,
  );
}

function pastedValue(key, text, name) {
  if (!text || key === "label") return text || undefined;
  const isShare = ["probability", "spread"].includes(key) && text.endsWith("%");
  const value = numberOrText(isShare ? text.slice(0, -1) : text);
  if (typeof value === "string") throw new PasteRefused(`"${text}" for ${name} is not a number like 0.25 or 2e-5.`);
  return isShare ? Number((Number(value) / 100).toPrecision(15)) : value;
}

function pastedEvent(old, cells, name) {
  const event = new Map(old instanceof Map ? old : []);
  // A pasted rate replaces a probability, and the reverse.
  if (SOURCES.some((key) => cells.get(key))) for (const key of SOURCES) event.delete(key);
  if (cells.get("probability")) event.delete("repair_time");
  for (const [key, text] of [...cells].filter(([each]) => each !== "name")) {
    const value = pastedValue(key, text, name);
    if (value === undefined) event.delete(key);
    else event.set(key, value);
  }
  return event;
}

/** A line with a name goes to the event of that name, wherever it was pasted: a paste never renames. */
function paste(lines) {
  const events = new Map(tree().events);
  const seen = new Set();
  for (const [index, { row, cells }] of lines.entries()) {
    const name = cells.has("name") ? cells.get("name") : row;
    if (!name && ![...cells.values()].some(Boolean)) continue;
    if (!name) throw new PasteRefused(`Line ${index + 1} has no name, and falls on no event.`);
    if (tree().gates.has(name)) throw new PasteRefused(`"${name}" is a gate.`);
    if (seen.has(name)) throw new PasteRefused(`"${name}" stands in two lines.`);
    seen.add(name);
    events.set(name, pastedEvent(events.get(name), cells, name));
  }
  const added = events.size - tree().events.size;
  draft.set(["events"], events);
  return `Pasted: ${seen.size - added} updated, ${added} new.${added ? " Put new events into gates with Reuse, in the tree." : ""}`;
}

function use(name) {
  const count = tree().users(name).length;
  if (count) return html`<span class="muted">${count} ${count === 1 ? "gate" : "gates"}</span>`;
  return html`<span class="muted">None</span> ${removeButton(name, () => draft.remove(["events", name]))}`;
}

const bare = { bare: true };
const table = new EditableTable({
  noun: "event",
  rows: () => [...tree().events.keys()],
  text: (name) => `${name} ${tree().get(name, "label") ?? ""}`,
  paste,
  columns: [
    {
      key: "name",
      title: "Name",
      aliases: ["event", "basic event", "id"],
      view: (name) =>
        keyField(["events", name], `${name}: Name`, { ...bare, reserved: draft.keys(["gates"]), renamed }),
    },
    ...EVENT_NUMBERS.map((column) => ({
      ...column,
      view: (name) => numberField(["events", name, column.key], `${name}: ${column.title}`, bare),
    })),
    {
      key: "label",
      title: "Description",
      aliases: ["label"],
      view: (name) => textField(["events", name, "label"], `${name}: Description`, bare),
    },
    { title: "House event", view: (name) => houseField(name, bare) },
    { title: "Used by", view: use },
  ],
});

function reveal([, name]) {
  table.reveal((row) => row === name);
}

export const eventsStep = {
  id: "events",
  title: "Events",
  purpose:
    "Give each event a failure rate or a probability. Lambda-tau, which gives MTBF and availability, needs a rate and a repair time for every one. An own spread, such as 0.15 for ±15%, replaces the sweep’s.",
  wide: true,
  browsable: true,
  view: () =>
    html`<div class="card event-table">${table.view(action("Add an event", () => reveal(["events", addNew("events")])))}</div>`,
  reveal,
};
