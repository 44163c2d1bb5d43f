// The worksheet as the user sees it: what is stored, with their unsaved work laid over it.

import { cellKey } from "./outbox.js";
import { newKey } from "./shelf.js";

const UNDO_DEPTH = 200;
const blankRow = () => ({ key: newKey(), cells: {}, blank: true });
const movesRows = (step) => step.new_rows.length || step.deleted_rows.length || step.moved_rows?.length;

export class Sheet {
  rows = [];
  byKey = new Map();
  /** The steps that would reverse what was done, latest last. */
  undoable = [];
  redoable = [];
  /** The row at the bottom. It has its key already, so the selection stays on it as it becomes a real row. */
  blank = blankRow();
  #scale;

  constructor(stored, outbox) {
    Object.assign(this, { stored, outbox });
  }

  refresh() {
    // An earlier rating would mean something else on a new scale.
    const scale = JSON.stringify(this.stored.layout.scale);
    if (scale !== this.#scale) [this.#scale, this.undoable, this.redoable] = [scale, [], []];
    const rows = this.outbox.steps.some(movesRows) ? this.#withWaitingSteps() : this.stored.rows;
    if (rows === this.rows) return;
    this.rows = rows;
    this.byKey = new Map();
    for (const [index, row] of rows.entries()) {
      row.number = index + 1;
      this.byKey.set(row.key, row);
    }
    if (this.byKey.has(this.blank.key)) this.blank = blankRow();
  }

  #withWaitingSteps() {
    let rows = this.stored.rows;
    const deleted = new Set();
    for (const { new_rows, moved_rows = [], above, deleted_rows, restored_rows = [] } of this.outbox.steps) {
      for (const key of deleted_rows) deleted.add(key);
      for (const key of restored_rows) deleted.delete(key);
      if (!new_rows.length && !moved_rows.length) continue;
      const moving = new Set(moved_rows);
      const drafts = new_rows.filter((key) => !this.stored.byKey.has(key)).map((key) => ({ key, cells: {} }));
      const placed = drafts.concat(rows.filter((row) => moving.has(row.key)));
      rows = rows.filter((row) => !moving.has(row.key));
      const at = rows.findIndex((row) => row.key === above);
      rows = at < 0 ? rows.concat(placed) : rows.slice(0, at).concat(placed, rows.slice(at));
    }
    return rows.filter((row) => !deleted.has(row.key));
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
  write(cells, newRows = [], parts = {}) {
    const edits = cells.filter((cell) => cell.old !== cell.new);
    if (edits.length) this.perform({ cells: edits, new_rows: newRows, ...parts });
  }

  /** `step` has any of the parts of the outbox's steps. Moved rows must be neighbours. */
  perform(step) {
    this.undoable = [...this.undoable.slice(1 - UNDO_DEPTH), this.#reversal(step)];
    this.redoable = [];
    this.outbox.add(step);
  }

  undo() {
    return this.#reverse(this.undoable, this.redoable);
  }

  redo() {
    return this.#reverse(this.redoable, this.undoable);
  }

  // It names the text that it replaces and what had been seen, so it cannot wipe out someone else's later edit.
  #reversal({ cells = [], new_rows = [], moved_rows = [], deleted_rows = [], restored_rows = [] }) {
    const added = new Set(new_rows);
    const last = this.byKey.get(moved_rows.at(-1));
    // An added row is deleted with its cells as they are, and so comes back with them.
    const reversed = cells
      .filter(({ row }) => !added.has(row))
      .map((cell) => ({ ...cell, old: cell.new, new: cell.old }));
    return {
      seen: this.stored.change,
      cells: reversed,
      deleted_rows: [...new_rows, ...restored_rows],
      restored_rows: deleted_rows,
      moved_rows,
      above: (last && this.rows[last.number]?.key) ?? null,
    };
  }

  /** Returns the place of the change. */
  #reverse(from, to) {
    const returning = new Set(this.outbox.steps.flatMap((step) => step.restored_rows ?? []));
    const stands = (key) => this.byKey.has(key) || returning.has(key);
    const columns = new Set(this.stored.layout.columns.map(({ key }) => key));
    while (from.length) {
      const step = from.pop();
      step.cells = step.cells.filter(({ row, column }) => stands(row) && columns.has(column));
      step.deleted_rows = step.deleted_rows.filter(stands);
      step.moved_rows = step.moved_rows.filter(stands);
      const row = step.cells[0]?.row ?? step.moved_rows[0] ?? step.restored_rows[0] ?? step.deleted_rows[0];
      if (!row) continue;
      to.push(this.#reversal(step));
      this.outbox.add(step);
      return { row, column: step.cells[0]?.column };
    }
  }
}
