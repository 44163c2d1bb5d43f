// Puts the worksheet page together.

import { Arrangement } from "./arrangement.js";
import { buildColumns } from "./columns.js";
import { Commands } from "./commands.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { listenToKeys } from "./keys.js";
import { guardLeaving } from "./leaving.js";
import { listenToMouse } from "./mouse.js";
import { Outbox } from "./outbox.js";
import { showProblems } from "./problems.js";
import { Selection } from "./selection.js";
import { Sheet } from "./sheet.js";
import { Shelf } from "./shelf.js";
import { showActiveCell, showSaveStatus, showTools } from "./status.js";
import { Stored } from "./stored.js";
import { View } from "./view.js";

const options = byId("grid-frame").dataset;
const editable = "editable" in options;
const rowUrl = (row) => options.rowUrl.replace("/0/", `/${row.id}/`);

const stored = new Stored();
const outbox = new Outbox(options.url, stored, new Shelf(options.storage));
const sheet = new Sheet(stored, outbox);
const arrangement = new Arrangement();
const view = new View(byId("grid"), sheet);
const selection = new Selection(view);
const parts = { sheet, view, selection, editable, rowUrl, tell, sort };
const editor = new Editor(byId("cell-editor"), parts);
const commands = new Commands(parts);
Object.assign(parts, { editor, commands });
let drawnLayout;

function tell(message) {
  Object.assign(byId("grid-message"), { textContent: message, hidden: !message });
}

function sort(column) {
  editor.commit();
  arrangement.toggleSort(sheet.rows, column);
  redraw();
  selection.moveTo(0, selection.column);
}

function redraw() {
  const before = view.rows;
  const isFirst = !drawnLayout;
  if (drawnLayout !== stored.layout) view.setColumns(buildColumns(sheet, rowUrl));
  drawnLayout = stored.layout;
  sheet.refresh();
  if (isFirst && byId("linked-rows")) arrangement.narrow(sheet.rows, JSON.parse(byId("linked-rows").textContent));
  view.show(arrangement.apply(sheet.rows).concat(editable ? [sheet.blank] : []), arrangement.sorting);
  selection.follow(before);
  showProblems(parts);
  if (isFirst) start();
}

function start() {
  listenToKeys(parts);
  listenToMouse(parts);
  guardLeaving(parts);
  view.addEventListener("sort", ({ detail }) => sort(detail));
  byId("filter").addEventListener("input", ({ target }) => {
    const searched = view.columns.filter((column) => column.editable || ["strategy", "flag"].includes(column.key));
    arrangement.filter(sheet.rows, searched, target.value);
    redraw();
    selection.moveTo(0, selection.column);
  });
  const buttons = { undo: "undo", redo: "redo", "insert-rows": "insertRows", "delete-rows": "deleteRows" };
  for (const [id, command] of Object.entries(buttons)) {
    byId(id)?.addEventListener("click", () => {
      commands[command]();
      editor.focus();
    });
  }
  const linked = sheet.rows.find((row) => location.hash === `#row-${row.id}`);
  if (linked) selection.goTo(linked.key, "failure_mode");
  editor.focus();
}

const showStatus = () => showSaveStatus(sheet, editable, editor.open);
outbox.addEventListener("change", () => {
  if (stored.layout) redraw();
  showStatus();
});
outbox.addEventListener("message", ({ detail }) => tell(detail));
view.addEventListener("drawn", () => view.paint(selection));
editor.addEventListener("toggle", showStatus);
editor.input.addEventListener("keydown", () => tell(""), { capture: true });
selection.addEventListener("change", () => {
  view.paint(selection);
  showActiveCell(parts);
  showTools(parts);
});

byId("retry").addEventListener("click", () => outbox.sync());
byId("discard-queue").addEventListener("click", () => {
  if (window.confirm("Discard the edits that have not been sent?")) outbox.discardSteps();
});
for (const type of ["focus", "online", "pageshow"]) window.addEventListener(type, () => outbox.sync());
outbox.sync();
