// The worksheet as the user sees it: what is stored, with their unsaved work laid over it.

import { cellKey } from "./outbox.js";
import { newKey } from "./shelf.js";

const UNDO_DEPTH = 200;
const blankRow = () => ({ key: newKey(), cells: {}, blank: true });

export class Sheet {
  rows = [];
  byKey = new Map();
  undoable = [];
  redoable = [];
  /** The row at the bottom. It has its key already, so the selection stays on it as it becomes a real row. */
  blank = blankRow();

  constructor(stored, outbox) {
    Object.assign(this, { stored, outbox });
  }

  refresh() {
    let rows = this.stored.rows;
    for (const { new_rows, above, deleted_rows } of this.outbox.steps) {
      if (!new_rows.length && !deleted_rows.length) continue;
      const drafts = new_rows.filter((key) => !this.stored.byKey.has(key)).map((key) => ({ key, cells: {} }));
      const at = rows.findIndex((row) => row.key === above);
      const deleted = new Set(deleted_rows);
      rows = at < 0 ? rows.concat(drafts) : rows.slice(0, at).concat(drafts, rows.slice(at));
      rows = rows.filter((row) => !deleted.has(row.key));
    }
    this.rows = rows;
    this.byKey = new Map();
    for (const [index, row] of rows.entries()) {
      row.number = index + 1;
      this.byKey.set(row.key, row);
    }
    if (this.byKey.has(this.blank.key)) this.blank = blankRow();
  }

  /** The cell's edit that is not stored, if there is one. A held edit has a `message`. */
  unsaved(row, column) {
    if (this.outbox.isEmpty) return undefined;
    const key = cellKey({ row: row.key, column });
    return this.outbox.waiting.get(key) ?? this.outbox.held.get(key);
  }

  text(row, column) {
    return this.unsaved(row, column)?.new ?? row.cells[column] ?? "";
  }

  get factors() {
    return this.stored.layout.columns.filter(({ kind }) => kind === "rating");
  }

  /** Nothing while a rating in the row is unsaved: the stored scores do not belong to what the row shows. */
  score(row) {
    return !this.outbox.isEmpty && this.factors.some(({ key }) => this.unsaved(row, key)) ? undefined : row.score;
  }

  /** Makes one change set, and one step to undo, of cells given as `{row, column, old, new}`. */
  write(cells, newRows = []) {
    const edits = cells.filter((cell) => cell.old !== cell.new);
    if (!edits.length) return;
    this.undoable = [...this.undoable.slice(1 - UNDO_DEPTH), structuredClone(edits)];
    this.redoable = [];
    this.outbox.add({ cells: edits, new_rows: newRows });
  }

  undo() {
    return this.#reverse(this.undoable, this.redoable);
  }

  redo() {
    return this.#reverse(this.redoable, this.undoable);
  }

  // The reversal names the text that it replaces like any edit, so it cannot wipe out someone else's later one.
  #reverse(from, to) {
    while (from.length) {
      const standing = from.pop().filter(({ row }) => this.byKey.has(row));
      if (!standing.length) continue;
      const cells = standing.map((cell) => ({ ...cell, old: cell.new, new: cell.old }));
      to.push(structuredClone(cells));
      this.outbox.add({ cells });
      return cells[0];
    }
  }
}
