// What the keys, the buttons and the clipboard do to the selection.

import { counted } from "./dom.js";
import { newKey } from "./shelf.js";
import { fromTsv, toTsv } from "./tsv.js";

export class Commands {
  constructor({ sheet, view, selection, editable, tell }) {
    Object.assign(this, { sheet, view, selection, editable, tell });
  }

  copied() {
    const columns = this.selection.columns;
    return toTsv(this.selection.rows.map((row) => columns.map((column) => column.text(row))));
  }

  clear() {
    this.#fill("", this.selection.rows);
  }

  paste(text) {
    if (!this.editable) return;
    const table = fromTsv(text.toWellFormed());
    const { top, left } = this.selection.range;
    const width = table.reduce((most, cells) => Math.max(most, cells.length), 0);
    if (table.length === 1 && width === 1 && this.selection.rows.length && this.view.columns[left].editable) {
      this.#fill(table[0][0], this.selection.rows);
      return;
    }
    const columns = this.view.columns.slice(left).filter((column) => column.editable);
    if (!this.#fits(table.length, table.length * width)) return;
    const rows = table.map((_, index) => this.view.rows[top + index] ?? { key: newKey(), cells: {}, blank: true });
    const cells = table.flatMap((texts, index) =>
      texts.slice(0, columns.length).map((cell, at) => this.#edit(rows[index], columns[at], cell)),
    );
    const added = rows.filter((row) => row.blank).map((row) => row.key);
    this.sheet.write(cells, added);
    this.selection.moveTo(top, left);
    this.selection.extendTo(top + table.length - 1, left + Math.min(width, columns.length || 1) - 1, false);
    if (table.some((texts) => texts.slice(columns.length).some(Boolean))) {
      this.tell(`${counted(width - columns.length, "column")} fell on the scores, which are computed, and stayed out.`);
    }
  }

  insertRows() {
    const { top, bottom } = this.selection.range;
    if (!this.#fits(bottom - top + 1, 0)) return;
    const keys = Array.from({ length: bottom - top + 1 }, newKey);
    const below = this.view.rows[top];
    this.sheet.outbox.add({ new_rows: keys, above: below.blank ? null : below.key });
    this.selection.goTo(keys[0], this.selection.active.column.key);
  }

  deleteRows() {
    const rows = this.selection.rows;
    if (!rows.length || !this.#fits(rows.length, 0)) return;
    const which = rows.length === 1 ? `row ${rows[0].number}` : counted(rows.length, "row");
    if (!window.confirm(`Delete ${which}, with any experts’ ratings? Undo does not bring rows back.`)) return;
    const { top } = this.selection.range;
    this.sheet.outbox.add({ deleted_rows: rows.map((row) => row.key) });
    this.selection.moveTo(top, this.selection.column);
  }

  undo() {
    this.#show(this.sheet.undo());
  }

  redo() {
    this.#show(this.sheet.redo());
  }

  openRow() {
    if (this.selection.active.row?.id) document.getElementById("open-row").click();
  }

  #show(cell) {
    if (cell) this.selection.goTo(cell.row, cell.column);
  }

  #fill(text, rows) {
    const columns = this.selection.columns.filter((column) => column.editable);
    if (!this.#fits(rows.length, rows.length * columns.length)) return;
    this.sheet.write(rows.flatMap((row) => columns.map((column) => this.#edit(row, column, text))));
  }

  #edit(row, column, text) {
    return { row: row.key, column: column.key, old: this.sheet.text(row, column.key), new: text };
  }

  #fits(rows, cells) {
    const limits = this.sheet.stored.layout.limits;
    const fits = this.editable && rows <= limits.rows && cells <= limits.cells;
    const most = `${counted(limits.rows, "row")} and ${counted(limits.cells, "cell")}`;
    if (this.editable && !fits) this.tell(`Nothing was changed: one step may cover ${most}. Work in parts.`);
    return fits;
  }
}
