// Pieces of the sentences in which a model is read back.

import { isBlank } from "./document.js";

export const BLANK = "___";
const LIST = new Intl.ListFormat("en-GB");

/** A value of the document as it stands, with its unit. An open answer is a blank to fill in. */
export function said(value, unit = "") {
  if (isBlank(value)) return BLANK;
  const isLong = typeof value === "number" && Math.abs(value) >= 1000;
  return `${isLong ? value.toLocaleString("en-GB", { maximumFractionDigits: 20 }) : value} ${unit}`.trim();
}

export function quoted(name) {
  return isBlank(name) ? BLANK : `“${name}”`;
}

export function listed(items) {
  return items.length ? LIST.format(items) : BLANK;
}
