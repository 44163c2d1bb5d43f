// What the keys, the buttons and the clipboard do to the selection.

import { counted } from "./dom.js";
import { explain } from "./explanation.js";
import { LEVELS } from "./groups.js";
import { ask } from "./menus.js";
import { newKey } from "./shelf.js";
import { fromTsv, toTsv } from "./tsv.js";

const keysOf = (rows) => rows.map((row) => row.key);

export class Commands {
  constructor(parts) {
    const { sheet, view, selection, editable, tell } = parts;
    Object.assign(this, { parts, sheet, view, selection, editable, tell });
  }

  copied() {
    const columns = this.selection.columns;
    return toTsv(this.selection.rows.map((row) => columns.map((column) => column.text(row))));
  }

  clear() {
    this.#fill(this.selection.rows, () => "");
  }

  /** Copies the selection's first row into its others, or into a single row the row above. */
  fillDown() {
    const { top, bottom } = this.selection.range;
    const source = this.view.rows[top === bottom ? top - 1 : top];
    const rows = top === bottom ? [this.view.rows[top]] : this.selection.rows.slice(1);
    // Not the text on show, which would turn a pooled rating into an agreed one.
    if (source) this.#fill(rows, (column) => this.sheet.text(source, column.key));
  }

  paste(text) {
    if (!this.editable) return;
    const table = fromTsv(text.toWellFormed());
    const { top, left } = this.selection.range;
    const width = table.reduce((most, cells) => Math.max(most, cells.length), 0);
    if (table.length === 1 && width === 1 && this.selection.rows.length && this.view.columns[left].editable) {
      this.#fill(this.selection.rows, () => table[0][0]);
      return;
    }
    if (!this.#fits(table.length, table.length * width)) return;
    const columns = this.view.columns.slice(left);
    const rows = table.map((_, index) => this.view.rows[top + index] ?? { key: newKey(), cells: {}, blank: true });
    const leftOut = new Set();
    const cells = table.flatMap((texts, index) =>
      texts.flatMap((cell, at) => {
        if (columns[at]?.editable) return this.edit(rows[index], columns[at], cell);
        if (cell) leftOut.add(at);
        return [];
      }),
    );
    this.sheet.write(cells, keysOf(rows.filter((row) => row.blank)));
    this.selection.moveTo(top, left);
    this.selection.extendTo(top + table.length - 1, left + width - 1, false);
    const names = [...new Set([...leftOut].map((at) => columns[at]?.name ?? "past the last column"))].join(", ");
    if (names)
      this.tell(`${counted(leftOut.size, "column")} fell where nothing can be typed, and stayed out: ${names}.`);
  }

  insertRows() {
    const { top, bottom } = this.selection.range;
    if (!this.#fits(bottom - top + 1, 0)) return;
    const keys = Array.from({ length: bottom - top + 1 }, newKey);
    const below = this.view.rows[top];
    this.sheet.perform({ new_rows: keys, above: below.blank ? null : below.key });
    this.#select(keys);
  }

  duplicateRows() {
    const { rows } = this.selection;
    const keys = rows.map(newKey);
    const cells = rows.flatMap((row, index) =>
      this.sheet.stored.layout.columns
        .map(({ key }) => ({ row: keys[index], column: key, old: "", new: this.sheet.text(row, key) }))
        .filter((cell) => cell.new),
    );
    if (!rows.length || !this.#fits(rows.length, cells.length)) return;
    this.sheet.perform({ new_rows: keys, cells, above: this.sheet.rows[rows.at(-1).number]?.key ?? null });
    this.#select(keys);
  }

  moveUp() {
    if (this.#canMove()) this.#moveTo(this.selection.range.top - 1);
  }

  moveDown() {
    if (this.#canMove()) this.#moveTo(this.selection.range.top + 1);
  }

  moveRows() {
    if (!this.#canMove()) return;
    const last = this.sheet.rows.length - this.selection.rows.length + 1;
    ask({ title: "Move the selected rows", label: "To row", button: "Move" }, (text) => {
      if (!/^\d+$/.test(text) || text < 1 || text > last) throw new Error(`Give a row number from 1 to ${last}.`);
      this.#moveTo(text - 1);
    });
  }

  deleteRows() {
    const { rows } = this.selection;
    if (!rows.length || !this.#fits(rows.length, 0)) return;
    const { top } = this.selection.range;
    this.sheet.perform({ deleted_rows: keysOf(rows) });
    this.selection.moveTo(top, this.selection.column);
    this.tell(`Deleted ${counted(rows.length, "row")}. Undo brings back all that was deleted.`);
  }

  undo() {
    this.#show(this.sheet.undo());
  }

  redo() {
    this.#show(this.sheet.redo());
  }

  find() {
    this.parts.finder.open();
  }

  fold() {
    const { row, column } = this.selection.active;
    const { groups, redraw } = this.parts;
    if (!groups.on || !row || row.blank) return;
    const level = Math.abs(LEVELS.indexOf(column.key));
    groups.toggle(row, level);
    redraw();
    // The row that was active may have been folded away.
    const name = (other) =>
      LEVELS.slice(0, level + 1)
        .map((key) => this.sheet.text(other, key))
        .join("\0");
    if (!this.view.rows.includes(row))
      this.selection.goTo(this.view.rows.find((other) => name(other) === name(row))?.key);
  }

  /** What Enter does on a cell that cannot be edited. */
  open() {
    const { row, column } = this.selection.active;
    if (!row?.id) return;
    if (column.opensRow) document.getElementById("open-row").click();
    else if (column.kind === "score") explain(this.parts, row);
  }

  edit(row, column, text) {
    return { row: row.key, column: column.key, old: this.sheet.text(row, column.key), new: text };
  }

  /** False if that is too much for one step. */
  write(cells, newRows) {
    const fits = this.#fits(new Set(cells.map(({ row }) => row)).size, cells.length);
    if (fits) this.sheet.write(cells, newRows);
    return fits;
  }

  #canMove() {
    const { rows } = this.selection;
    if (!rows.length || !this.#fits(rows.length, 0)) return false;
    const plain = this.parts.arrangement.isWorksheetOrder;
    if (!plain) this.tell("Rows can be moved only while they are not sorted, filtered or grouped.");
    return plain;
  }

  #moveTo(index) {
    const keys = keysOf(this.selection.rows);
    const { top } = this.selection.range;
    if (index < 0 || index === top || index + keys.length > this.sheet.rows.length) return;
    const above = this.sheet.rows[index < top ? index : index + keys.length];
    this.sheet.perform({ moved_rows: keys, above: above?.key ?? null });
    this.view.reveal(this.selection.row, this.selection.column);
  }

  #select(keys) {
    this.selection.goTo(keys[0]);
    this.selection.extendTo(this.selection.row + keys.length - 1, this.selection.column, false);
  }

  #show(place) {
    if (place) this.selection.goTo(place.row, place.column);
  }

  #fill(rows, textOf) {
    const columns = this.selection.columns.filter((column) => column.editable);
    if (!this.#fits(rows.length, rows.length * columns.length)) return;
    const cells = rows.flatMap((row) => columns.map((column) => this.edit(row, column, textOf(column))));
    this.sheet.write(cells, keysOf(rows.filter((row) => row.blank)));
  }

  #fits(rows, cells) {
    const limits = this.sheet.stored.layout.limits;
    const fits = this.editable && rows <= limits.rows && cells <= limits.cells;
    const most = `${counted(limits.rows, "row")} and ${counted(limits.cells, "cell")}`;
    if (this.editable && !fits) this.tell(`Nothing was changed: one step may cover ${most}. Work in parts.`);
    return fits;
  }
}
