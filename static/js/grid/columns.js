// The grid's columns. Each gives a row's `text`, and may `draw` it, add a `note` to it and give its `sortValue`.

import { Steps, shortRating } from "../scales/steps.js";
import { actionColumns, criticalityColumns } from "./derived-columns.js";
import { element } from "./dom.js";
import { scoreColumns } from "./score-columns.js";

const WIDTHS = { component: 160, reference: 96, function: 140, failure_mode: 170, effects: 170, cause: 200 };
const HINTS = {
  component: "Type a path such as Pump > Seal. Missing components are created.",
  severity_category: "I catastrophic, II critical, III marginal or IV minor.",
  failure_rate: "The component’s failures per hour, such as 7.2e-6.",
  mode_ratio: "This mode’s share of the component’s failures, from 0 to 1.",
  effect_probability: "The chance that the effect follows, from 0 to 1.",
  operating_time: "In hours.",
};

export function buildColumns(sheet, rowUrl) {
  const { columns } = sheet.stored.layout;
  const texts = columns.filter(({ kind }) => kind !== "rating").map((column) => textColumn(sheet, column));
  const number = { key: "number", name: "Row", width: 50, pin: "left", text: (row) => String(row.number ?? "New") };
  return [
    number,
    ...texts,
    ...criticalityColumns(sheet),
    ...actionColumns(sheet),
    ...sheet.factors.map((column) => ratingColumn(sheet, column)),
    ...scoreColumns(sheet, rowUrl),
  ];
}

function textColumn(sheet, column) {
  const text = (row) => sheet.text(row, column.key);
  const numeric = column.kind === "figure";
  return {
    ...column,
    ...(column.military && { set: "MIL-STD-1629A", used: () => sheet.stored.used.has(column.key) }),
    editable: true,
    numeric,
    width: WIDTHS[column.key] ?? (numeric || column.kind === "category" ? 164 : 180),
    text,
    note: (row) => (column.kind === "component" && text(row) ? "" : HINTS[column.key]),
    sortValue: numeric ? (row) => Number.parseFloat(text(row)) : text,
  };
}

function ratingColumn(sheet, column) {
  const steps = new Steps(sheet.stored.layout.scale, column.key);
  const index = sheet.factors.indexOf(column);
  const agreed = (row) => sheet.text(row, column.key);
  const pooled = (row) => (row.cells[column.key] || agreed(row) ? null : row.score?.ratings[index]) ?? null;
  const text = (row) => String(pooled(row) ?? agreed(row));
  return {
    ...column,
    label: column.name[0],
    editable: true,
    numeric: true,
    set: "Ratings and scores",
    width: 44,
    pin: "right",
    worstFirst: true,
    steps,
    text,
    sortValue: (row) => Number.parseFloat(text(row)),
    draw: (row) =>
      pooled(row) === null ? [shortRating(agreed(row))] : [element("i", {}, text(row)), element("small", {}, "pooled")],
    note(row) {
      if (pooled(row) !== null) return "Pooled from the experts’ ratings. An agreed rating typed here overrides it.";
      return steps.describe(agreed(row));
    },
  };
}
