// What stands round the grid: the save status, the outage notice, the buttons and the active cell's full text.

import { byId, counted } from "./dom.js";

const SIGNED_OUT = 401;

export function showSaveStatus({ outbox, stored }, editable, typing) {
  const { failure, steps, held, shelf } = outbox;
  let [state, words] = ["saved", editable ? "Saved" : "Read-only"];
  if (!stored.layout) words = "Not loaded";
  else if (held.size || (failure && steps.length)) [state, words] = ["failed", "Not saved"];
  else if (steps.length) [state, words] = ["saving", "Saving…"];
  else if (typing) [state, words] = ["saving", "Editing"];
  const status = byId("save-status");
  status.className = state;
  if (status.textContent !== words) status.textContent = words;

  byId("outage").hidden = !failure;
  if (!failure) return;
  const kept = shelf.works ? "They are kept in this browser." : "Keep this page open: the browser cannot store them.";
  const fate = steps.length ? ` Your unsaved edits will be sent as soon as possible. ${kept}` : "";
  byId("outage-reason").textContent = reason(failure) + fate;
  byId("sign-in-again").hidden = failure.status !== SIGNED_OUT;
  byId("discard-queue").hidden = !steps.length;
}

function reason(failure) {
  if (failure.status === SIGNED_OUT) return "Your sign-in has expired.";
  return failure.status ? failure.message : "The server cannot be reached.";
}

export function showTools({ sheet, view, selection, arrangement, editable }) {
  const shown = view.rows.length - Number(editable);
  const all = counted(sheet.rows.length, "row");
  byId("row-count").textContent = shown < sheet.rows.length ? `${shown.toLocaleString("en-GB")} of ${all}` : all;
  byId("no-rows").hidden = sheet.rows.length > 0;
  byId("no-matches").hidden = shown > 0 || !sheet.rows.length;
  byId("clear-filters").hidden = !arrangement.filters.size && !arrangement.query;
  if (!editable) return;
  byId("undo").disabled = !sheet.undoable.length;
  byId("redo").disabled = !sheet.redoable.length;
  const none = !selection.rows.length;
  for (const button of document.querySelectorAll("[data-needs-rows]")) button.disabled = none;
}

export function showActiveCell({ sheet, selection, rowUrl }) {
  const { row, column } = selection.active;
  byId("cell-place").textContent = row ? `${row.blank ? "New row" : `Row ${row.number}`} · ${column.name}` : "";
  byId("cell-text").textContent = row ? column.text(row) : "";
  byId("cell-note").textContent = (row && (sheet.unsaved(row, column.key)?.message ?? column.note?.(row))) ?? "";
  byId("open-row").hidden = !row?.id;
  byId("cell-history").hidden = !row?.id;
  if (!row?.id) return;
  byId("open-row").href = rowUrl(row);
  const isEntered = sheet.stored.layout.columns.some(({ key }) => key === column.key);
  byId("cell-history").href = `${rowUrl(row)}history/${isEntered ? `?field=${encodeURIComponent(column.key)}` : ""}`;
}
