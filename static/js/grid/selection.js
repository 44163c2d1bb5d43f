// The active cell, and the range from it to a far corner. Both count the rows as they are shown.

const FIRST_COLUMN = 1; // The row numbers take no selection.
const clamp = (value, low, high) => Math.max(low, Math.min(value, high));

export class Selection extends EventTarget {
  row = 0;
  column = FIRST_COLUMN;
  corner = { row: 0, column: FIRST_COLUMN };
  #tabbedFrom = null;

  constructor(view) {
    super();
    this.view = view;
  }

  get range() {
    const [top, bottom] = [this.row, this.corner.row].sort((a, b) => a - b);
    const [left, right] = [this.column, this.corner.column].sort((a, b) => a - b);
    return { top, bottom, left, right };
  }

  /** Leaves out the blank row at the bottom. */
  get rows() {
    return this.view.rows.slice(this.range.top, this.range.bottom + 1).filter((row) => !row.blank);
  }

  get columns() {
    return this.view.columns.slice(this.range.left, this.range.right + 1);
  }

  get active() {
    return { row: this.view.rows[this.row], column: this.view.columns[this.column] };
  }

  moveTo(row, column) {
    this.#tabbedFrom = null;
    Object.assign(this, this.#inside(row, column));
    this.extendTo(row, column);
  }

  extendTo(row, column, reveal = true) {
    this.corner = this.#inside(row, column);
    if (reveal) this.view.reveal(this.corner.row, this.corner.column);
    this.dispatchEvent(new Event("change"));
  }

  /** Stays in its column if the other is not shown. */
  goTo(rowKey, columnKey) {
    const row = this.view.rows.findIndex(({ key }) => key === rowKey);
    const column = this.view.columns.findIndex(({ key }) => key === columnKey);
    if (row >= 0) this.moveTo(row, column < 0 ? this.column : column);
  }

  selectColumns() {
    this.row = 0;
    this.extendTo(Infinity, this.corner.column, false);
  }

  selectRows(first, last) {
    Object.assign(this, this.#inside(first, FIRST_COLUMN));
    this.extendTo(last, Infinity, false);
  }

  /** Moves along the editable cells, row after row. False at either end. */
  tab(direction) {
    const stops = [...this.view.columns.keys()].filter((index) => this.view.columns[index].editable);
    const from = this.#tabbedFrom ?? this.column;
    const column = direction > 0 ? stops.find((at) => at > this.column) : stops.findLast((at) => at < this.column);
    if (column) {
      this.moveTo(this.row, column);
      this.#tabbedFrom = from;
      return true;
    }
    if (!stops.length || !this.view.rows[this.row + direction]) return false;
    this.moveTo(this.row + direction, stops.at(direction > 0 ? 0 : -1));
    return true;
  }

  /** Returns to the column where a run of Tabs began, as Excel does. */
  enter(direction) {
    this.moveTo(this.row + direction, this.#tabbedFrom ?? this.column);
  }

  /** Stays on the same rows and columns when others come or go. */
  follow(before) {
    const now = (part, index) => {
      const was = before[part][index];
      const found = was ? this.view[part].findIndex(({ key }) => key === was.key) : -1;
      return found < 0 ? index : found;
    };
    const { corner } = this;
    Object.assign(this, this.#inside(now("rows", this.row), now("columns", this.column)));
    this.extendTo(now("rows", corner.row), now("columns", corner.column), false);
  }

  #inside(row, column) {
    const { rows, columns } = this.view;
    return { row: clamp(row, 0, rows.length - 1), column: clamp(column, FIRST_COLUMN, columns.length - 1) };
  }
}
