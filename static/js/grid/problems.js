// The list of edits that the server turned down, each with the ways to settle it.

import { byId, counted, element } from "./dom.js";
import { newKey } from "./shelf.js";

const MOST_LISTED = 50;
let listed = "";

export function showProblems(parts) {
  const { sheet, editor } = parts;
  const held = [...sheet.outbox.held.values()];
  const button = ([label, action]) => {
    const onclick = () => {
      action();
      editor.focus();
    };
    return element("button", { onclick }, label);
  };
  const entries = held.slice(0, MOST_LISTED).map((edit) => describe(edit, parts));
  if (held.length > MOST_LISTED) {
    const discardAll = () => window.confirm("Discard all of these edits?") && sheet.outbox.discard(held);
    entries.push({
      words: [`And ${counted(held.length - MOST_LISTED, "other")}.`],
      actions: { "Discard all": discardAll },
    });
  }
  const items = entries.map(({ words, actions }) =>
    element("li", { className: "line" }, element("span", {}, ...words), ...Object.entries(actions).map(button)),
  );
  // Rebuilding an unchanged list would take a button from under the pointer, and have it read aloud again.
  const content = JSON.stringify([held, items.map((item) => item.textContent)]);
  if (content === listed) return;
  listed = content;
  byId("problems").replaceChildren(...items);
  byId("problems").hidden = !items.length;
}

function describe(edit, { sheet, preferences, selection, editable }) {
  const { outbox } = sheet;
  const row = sheet.byKey.get(edit.row);
  const column = preferences.all.find(({ key }) => key === edit.column);
  const place = element("strong", {}, `${row ? `Row ${row.number}` : "No row"}, ${column?.name ?? edit.column}: `);
  const version = (whose, text) => [` ${whose}: `, text ? element("q", {}, text) : "empty"];
  const discard = () => outbox.discard([edit]);
  const show = () => {
    if (!preferences.isShown(column)) preferences.show([column.key], true);
    selection.goTo(edit.row, edit.column);
  };
  if (!row || !column) {
    const rescue = editable && column && { "Put in a new row": () => putInNewRow(sheet, edit.row) };
    return { words: [place, edit.message, ...version("Yours", edit.new)], actions: { ...rescue, Discard: discard } };
  }
  if (edit.theirs === undefined) return { words: [place, edit.message], actions: { Show: show, Discard: discard } };
  const keepMine = () => {
    discard();
    sheet.write([{ row: edit.row, column: edit.column, old: edit.theirs, new: edit.new }]);
  };
  return {
    words: [place, edit.message, ...version("Theirs", edit.theirs), ...version("Yours", edit.new)],
    actions: { Show: show, "Keep mine": keepMine, "Keep theirs": discard },
  };
}

function putInNewRow(sheet, lostRow) {
  const edits = [...sheet.outbox.held.values()].filter(({ row }) => row === lostRow);
  const row = newKey();
  const cells = edits.map((edit) => ({ row, column: edit.column, old: "", new: edit.new }));
  sheet.write(cells, [row]);
  sheet.outbox.discard(edits);
}
