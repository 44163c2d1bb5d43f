// The grid's columns. Each gives a row's `text`, and may `draw` it, add a `note` to it and give its `sortValue`.

import { Steps, shortRating } from "../scales/steps.js";
import { element } from "./dom.js";
import { scoreColumns } from "./score-columns.js";

const WIDTHS = { component: 160, reference: 84, function: 140, failure_mode: 170, effects: 170, cause: 200 };

export function buildColumns(sheet, rowUrl) {
  const { columns } = sheet.stored.layout;
  const editable = columns.map((column) => (column.kind === "rating" ? ratingColumn : textColumn)(sheet, column));
  const number = { key: "number", name: "Row", width: 50, pin: "left", text: (row) => String(row.number ?? "New") };
  return [number, ...editable, ...scoreColumns(sheet, rowUrl)];
}

function textColumn(sheet, column) {
  const text = (row) => sheet.text(row, column.key);
  const hint = column.kind === "component" ? "Type a path such as Pump > Seal. Missing components are created." : "";
  const note = (row) => (text(row) ? "" : hint);
  return { ...column, editable: true, width: WIDTHS[column.key] ?? 180, text, note, sortValue: text };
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
