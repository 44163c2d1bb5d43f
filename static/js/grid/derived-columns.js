// Read-only columns that scroll with the texts: criticality numbers and actions.

import { counted, element } from "./dom.js";
import { METHOD_LABELS } from "./score-columns.js";

const CRITICALITY_INPUTS = [
  "component",
  "mission_phase",
  "severity_category",
  "failure_rate",
  "mode_ratio",
  "effect_probability",
  "operating_time",
];

const words = (text) => ({ kind: "derived", text, sortValue: text });
const figures = (text) => ({
  kind: "derived",
  numeric: true,
  width: 88,
  worstFirst: true,
  text,
  sortValue: (row) => Number.parseFloat(text(row)),
});

export function criticalityColumns(sheet) {
  const { stored } = sheet;
  const of = (row) => (CRITICALITY_INPUTS.some((key) => sheet.unsaved(row, key)) ? null : stored.criticality[row.id]);
  const shared = { set: "MIL-STD-1629A", used: () => CRITICALITY_INPUTS.slice(3).some((key) => stored.used.has(key)) };
  const doubts = (row) => {
    const { incomplete, excess } = of(row) ?? {};
    const leftOut = incomplete ? `It leaves out ${counted(incomplete, "mode")} for want of a figure. ` : "";
    return leftOut + (excess ? `The component’s α values total ${excess}, which is more than 1.` : "");
  };
  const warning = (title) => element("span", { className: "more-urgent", role: "img", ariaLabel: title, title }, " ▲");
  return [
    {
      ...shared,
      ...figures((row) => of(row)?.cm ?? ""),
      key: "cm",
      name: "Mode criticality Cm",
      label: "Cm",
      note: () => "Cm = β α λp t. It needs all four.",
    },
    {
      ...shared,
      ...figures((row) => of(row)?.cr ?? ""),
      key: "cr",
      name: "Item criticality Cr",
      label: "Cr",
      draw: (row) => [of(row)?.cr ?? "", ...(doubts(row) ? [warning(doubts(row))] : [])],
      note: (row) => `The sum of Cm for this component, mission phase and severity category. ${doubts(row)}`,
    },
  ];
}

export function actionColumns(sheet) {
  const { stored } = sheet;
  const after = (row) => (sheet.score(row) ? stored.actions[row.id] : undefined);
  const shared = {
    set: "Actions",
    opensRow: true,
    used: () => Object.values(stored.actions).some((each) => each.ratings),
  };
  const note = () => "Once every action that is not dropped is done. Enter opens the row’s actions.";
  const factors = sheet.factors.map(({ name }) => name[0]).join(" · ");
  return [
    {
      ...shared,
      ...words((row) => stored.actions[row.id]?.lines.join("\n") ?? ""),
      key: "actions",
      name: "Actions",
      width: 220,
      used: () => Object.keys(stored.actions).length > 0,
      note: () => "Enter opens the row’s page, where actions are added and changed.",
    },
    {
      ...shared,
      ...words((row) => after(row)?.ratings ?? ""),
      key: "after",
      name: `${factors} after`,
      width: 124,
      note,
    },
    ...stored.layout.methods.map(([key], index) => ({
      ...shared,
      ...figures((row) => after(row)?.scores?.[index] ?? ""),
      key: `after:${key}`,
      name: `${METHOD_LABELS[key]} after`,
      width: 104,
      worstFirst: key !== "neutrosophic",
      note,
    })),
  ];
}
