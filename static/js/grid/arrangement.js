// Sorting, filtering and grouping. Each is worked out when asked for, so that a row stays put while it is being edited.

const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });
const isBlank = (value) => value === undefined || value === "" || Number.isNaN(value);
const keysOf = (rows) => new Set(rows.map((row) => row.key));

export function compare(a, b, direction = 1) {
  if (isBlank(a) || isBlank(b)) return isBlank(a) - isBlank(b);
  return (typeof a === "number" ? a - b : collator.compare(a, b)) * direction;
}

export class Arrangement {
  sorting = null;
  /** By a column's key: `{text, from, to, excluded}`, where `excluded` is a set of whole texts. */
  filters = new Map();
  query = "";
  #places = null;
  #hidden = new Set();
  #unlinked = new Set();

  constructor(sheet, groups) {
    Object.assign(this, { sheet, groups });
  }

  get isWorksheetOrder() {
    return !this.#places && !this.#hidden.size && !this.#unlinked.size;
  }

  narrow(ids) {
    const wanted = new Set(ids);
    this.#unlinked = keysOf(this.sheet.rows.filter((row) => !wanted.has(row.id)));
  }

  /** Steps from the column's natural direction to the opposite one, and then back to worksheet order. */
  toggleSort(column) {
    const natural = !column.worstFirst;
    if (this.sorting?.key !== column.key) this.sort(column, natural);
    else this.sort(this.sorting.ascending === natural ? column : null, !natural);
  }

  sort(column, ascending) {
    this.sorting = column?.sortValue ? { key: column.key, value: column.sortValue, ascending } : null;
    this.reorder();
  }

  reorder() {
    let { rows } = this.sheet;
    if (this.sorting) {
      const values = rows.map((row) => [row, this.sorting.value(row)]);
      rows = values.sort(([, a], [, b]) => compare(a, b, this.sorting.ascending ? 1 : -1)).map(([row]) => row);
    }
    if (this.groups.on) rows = this.groups.gather(rows);
    this.#places = rows === this.sheet.rows ? null : new Map(rows.map((row, place) => [row.key, place]));
  }

  filter(columns) {
    const words = this.query.toLowerCase().split(/\s+/).filter(Boolean);
    const searched = columns.filter((column) => column.kind !== "score" || ["strategy", "flag"].includes(column.key));
    const hasWords = (row) => {
      const text = searched.map((column) => column.text(row).toLowerCase()).join("\n");
      return words.every((word) => text.includes(word));
    };
    const tests = columns
      .filter(({ key }) => this.filters.has(key))
      .map((each) => passes(each, this.filters.get(each.key)));
    if (words.length) tests.push(hasWords);
    this.#hidden = keysOf(this.sheet.rows.filter((row) => !tests.every((test) => test(row))));
  }

  apply() {
    const { rows } = this.sheet;
    if (this.isWorksheetOrder) return this.groups.fold(rows);
    const shown = rows.filter((row) => !this.#hidden.has(row.key) && !this.#unlinked.has(row.key));
    if (!this.#places) return shown;
    // A row that is newer than the sorting stays above the row that follows it in the worksheet.
    let place = this.#places.size;
    for (const row of shown.toReversed()) {
      place = this.#places.get(row.key) ?? place;
      this.#places.set(row.key, place);
    }
    return this.groups.fold(shown.sort((a, b) => this.#places.get(a.key) - this.#places.get(b.key)));
  }
}

function passes(column, { text, from, to, excluded }) {
  const [least, most] = [from, to].map((limit) => Number(limit.replace(",", ".")));
  return (row) => {
    const cell = column.text(row);
    if (excluded.has(cell) || !cell.toLowerCase().includes(text.toLowerCase())) return false;
    const number = Number.parseFloat(cell);
    return (from === "" || number >= least) && (to === "" || number <= most);
  };
}
