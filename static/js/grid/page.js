// Puts the worksheet page together.

import { Arrangement } from "./arrangement.js";
import { buildColumns } from "./columns.js";
import { Commands } from "./commands.js";
import { CustomColumns } from "./custom-columns.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { Finder } from "./finder.js";
import { firstState } from "./first-state.js";
import { Groups } from "./groups.js";
import { listenToKeys } from "./keys.js";
import { guardLeaving } from "./leaving.js";
import { listenToMenus } from "./menus.js";
import { listenToMouse } from "./mouse.js";
import { Outbox } from "./outbox.js";
import { Preferences } from "./preferences.js";
import { showProblems } from "./problems.js";
import { Selection } from "./selection.js";
import { Sheet } from "./sheet.js";
import { Shelf } from "./shelf.js";
import { showActiveCell, showSaveStatus, showTools } from "./status.js";
import { Stored } from "./stored.js";
import { View } from "./view.js";
import { listenToViewMenus } from "./view-menu.js";
import { Wording } from "./wording.js";

const options = byId("grid-frame").dataset;
const editable = "editable" in options;
const rowUrl = (row) => options.rowUrl.replace("/0/", `/${row.id}/`);

const stored = new Stored();
const outbox = new Outbox(options.url, stored, new Shelf(options.storage));
const sheet = new Sheet(stored, outbox);
const preferences = new Preferences(options.url);
const groups = new Groups(sheet, preferences);
const arrangement = new Arrangement(sheet, groups);
const view = new View(byId("grid"), sheet, groups);
const selection = new Selection(view);
const wording = new Wording(options.url, sheet);
const parts = { sheet, view, selection, preferences, groups, arrangement, wording, editable };
Object.assign(parts, { rowUrl, tell, redraw, rearrange, refilter });
const editor = new Editor(byId("cell-editor"), parts);
const commands = new Commands(parts);
Object.assign(parts, { editor, commands, finder: new Finder(parts), customColumns: new CustomColumns(parts) });
let drawn = {};

function tell(message) {
  Object.assign(byId("grid-message"), { textContent: message, hidden: !message });
}

function rearrange(change) {
  editor.commit();
  change();
  redraw();
  selection.moveTo(0, selection.column);
}

function refilter() {
  rearrange(() => arrangement.filter(preferences.all));
}

function drawColumns() {
  const columns = drawn.layout === stored.layout ? drawn.columns : buildColumns(sheet, rowUrl);
  const shown = columns.map((column) => preferences.isShown(column)).join();
  if (columns !== drawn.columns || shown !== drawn.shown || preferences.values !== drawn.values) {
    view.setColumns(preferences.arrange(columns), preferences.values.lines);
  }
  if (drawn.values?.grouped !== groups.on) arrangement.reorder();
  drawn = { layout: stored.layout, values: preferences.values, columns, shown };
}

function redraw() {
  const before = { rows: view.rows, columns: view.columns, top: view.scrollTop, active: selection.row };
  const isFirst = !drawn.layout;
  sheet.refresh();
  drawColumns();
  if (isFirst && byId("linked-rows")) arrangement.narrow(JSON.parse(byId("linked-rows").textContent));
  const rows = arrangement.apply().concat(editable ? [sheet.blank] : []);
  // A row that someone else deletes stays under an open editor.
  const edited = editor.open?.row;
  if (edited && !rows.some(({ key }) => key === edited.key)) rows.splice(selection.row, 0, edited);
  view.show(rows, arrangement);
  selection.follow(before);
  if (!outbox.steps.length) view.keepPlace(before);
  showProblems(parts);
  if (isFirst) start();
}

function start() {
  for (const listen of [listenToKeys, listenToMouse, listenToMenus, listenToViewMenus, guardLeaving]) listen(parts);
  view.addEventListener("resized", ({ detail }) => preferences.resize(detail.key, detail.width));
  preferences.addEventListener("change", redraw);
  byId("filter").addEventListener("input", ({ target }) => {
    arrangement.query = target.value;
    refilter();
  });
  byId("clear-filters").addEventListener("click", () => {
    arrangement.filters.clear();
    arrangement.query = "";
    byId("filter").value = "";
    refilter();
    editor.focus();
  });
  for (const button of document.querySelectorAll("[data-command]")) {
    button.addEventListener("click", () => {
      button.closest("[popover]")?.hidePopover();
      editor.focus();
      commands[button.dataset.command]();
    });
  }
  byId("grid-tools").inert = false;
  const linked = sheet.rows.find((row) => location.hash === `#row-${row.id}`);
  if (linked) selection.goTo(linked.key, "failure_mode");
  editor.focus();
}

const showStatus = () => showSaveStatus(sheet, editable, editor.open);
outbox.addEventListener("change", () => {
  if (stored.layout) redraw();
  showStatus();
});
for (const source of [outbox, preferences]) source.addEventListener("message", ({ detail }) => tell(detail));
view.addEventListener("drawn", () => view.paint(selection));
editor.addEventListener("toggle", showStatus);
editor.addEventListener("abandon", redraw);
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
outbox.start(await firstState);
for (const type of ["focus", "online", "visibilitychange"]) window.addEventListener(type, () => outbox.sync());
