// The columns that show what the server computed.

import { element } from "./dom.js";

export const METHOD_LABELS = { traditional: "RPN", cloud: "Cloud", neutrosophic: "NRPN" };
const PRIORITIES = { L: ["Low", 0], M: ["Medium", 2], H: ["High", 4] };

const badge = (band, text) => element("span", { className: `badge risk-${band}` }, text);

export function scoreColumns(sheet, rowUrl) {
  const rated = (row) => (sheet.score(row)?.risks ? sheet.score(row) : undefined);
  const columns = [
    ...sheet.stored.layout.methods.map((method, index) => methodColumn(sheet, rated, method, index)),
    priorityColumn(rated),
    strategyColumn(sheet, rated),
    flagColumn(sheet),
    findingsColumn(sheet),
    linkColumn(rowUrl),
  ];
  return columns.map((column) => ({
    kind: "score",
    set: "Ratings and scores",
    pin: "right",
    worstFirst: true,
    ...column,
  }));
}

function methodColumn(sheet, rated, [key, name], index) {
  const text = (row) => rated(row)?.texts[index] ?? "";
  const rank = (row) => rated(row) && sheet.stored.rank(rated(row), index);
  return {
    key,
    name,
    label: METHOD_LABELS[key],
    width: 62,
    numeric: true,
    text,
    worstFirst: key !== "neutrosophic",
    sortValue: (row) => (key === "neutrosophic" ? 1 : -1) * rank(row),
    draw: (row) => (rated(row) ? [element("b", {}, text(row)), element("small", {}, `#${rank(row)}`)] : []),
    note: (row) => (rated(row) ? `Rank ${rank(row)}, where 1 is the riskiest. Enter shows how it was reached.` : ""),
  };
}

function priorityColumn(rated) {
  const text = (row) => rated(row)?.priority ?? "";
  return {
    key: "priority",
    name: "Action Priority",
    label: "AP",
    width: 40,
    text,
    sortValue: (row) => PRIORITIES[text(row)]?.[1],
    draw: (row) => (text(row) ? [badge(PRIORITIES[text(row)][1], text(row))] : []),
    note: (row) => PRIORITIES[text(row)]?.[0] ?? "It needs S, O and D on a ten-point scale.",
  };
}

function strategyColumn(sheet, rated) {
  const { methods, leading, strategies } = sheet.stored.layout;
  const band = (row) => rated(row)?.strategies[leading];
  const text = (row) => {
    if (row.blank) return "";
    return sheet.score(row) ? (strategies[band(row)] ?? "Unrated") : "Not scored until saved";
  };
  const moreUrgent = (row) =>
    (rated(row)?.strategies ?? []).flatMap((other, index) =>
      other > band(row) ? [`${methods[index][1]} is more urgent: ${strategies[other]}.`] : [],
    );
  return {
    key: "strategy",
    name: `Strategy by ${methods[leading][1]}`,
    label: `Strategy by ${METHOD_LABELS[methods[leading][0]]}`,
    width: 160,
    text,
    sortValue: band,
    draw(row) {
      if (!rated(row)) return [element("span", { className: "muted" }, text(row))];
      const title = moreUrgent(row).join(" ");
      const sign = element("span", { className: "more-urgent", role: "img", ariaLabel: title, title }, "▲");
      return [badge(band(row), text(row)), ...(title ? [sign] : [])];
    },
    note: (row) => (text(row) === "Unrated" ? "A rating is missing, so there is no rank." : moreUrgent(row).join(" ")),
  };
}

function flagColumn(sheet) {
  const text = (row) => (sheet.score(row)?.severe ? "High severity" : "");
  return {
    key: "flag",
    name: "High-severity flag",
    label: "Flag",
    width: 46,
    text,
    sortValue: (row) => text(row).length,
    draw: (row) => (text(row) ? [Object.assign(badge(4, "S!"), { title: text(row) })] : []),
    note: () => "A severity of 9 or more on the ten-point scale is flagged whatever the scores.",
  };
}

function findingsColumn(sheet) {
  const text = (row) => sheet.stored.findings[row.id] ?? "";
  return {
    key: "findings",
    kind: "derived",
    opensRow: true,
    used: () => Object.keys(sheet.stored.findings).length > 0,
    name: "Linked studies",
    width: 160,
    worstFirst: false,
    text,
    sortValue: text,
  };
}

function linkColumn(rowUrl) {
  const title = "The row’s page";
  return {
    key: "link",
    name: "Row page",
    opensRow: true,
    label: "",
    width: 48,
    text: () => "",
    draw: (row) => (row.id ? [element("a", { href: rowUrl(row), title, tabIndex: -1 }, "Open")] : []),
    note: () => `${title}. Press Enter to open it.`,
  };
}
