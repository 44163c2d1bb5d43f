// Sorting and filtering. Both are worked out when asked for, so that a row stays put while it is being edited.

const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });
const isBlank = (value) => value === undefined || value === "" || Number.isNaN(value);

export class Arrangement {
  sorting = null;
  #places = new Map();
  #hidden = new Set();
  #unlinked = new Set();

  narrow(rows, ids) {
    const wanted = new Set(ids);
    this.#unlinked = new Set(rows.filter((row) => !wanted.has(row.id)).map((row) => row.key));
  }

  /** Steps from the column's natural direction to the opposite one, and then back to worksheet order. */
  toggleSort(rows, column) {
    const again = this.sorting?.key === column.key;
    if (!column.sortValue || (again && this.sorting.reversed)) {
      this.sorting = null;
      return;
    }
    const ascending = again === Boolean(column.worstFirst);
    this.sorting = { key: column.key, reversed: again, ascending };
    const values = rows.map((row) => [row.key, column.sortValue(row)]);
    values.sort(([, a], [, b]) => {
      if (isBlank(a) || isBlank(b)) return isBlank(a) - isBlank(b);
      return (typeof a === "number" ? a - b : collator.compare(a, b)) * (ascending ? 1 : -1);
    });
    this.#places = new Map(values.map(([key], place) => [key, place]));
  }

  filter(rows, columns, query) {
    const words = query.toLowerCase().split(/\s+/).filter(Boolean);
    const misses = (row) => {
      const text = columns.map((column) => column.text(row).toLowerCase()).join("\n");
      return !words.every((word) => text.includes(word));
    };
    this.#hidden = new Set(words.length ? rows.filter(misses).map((row) => row.key) : []);
  }

  apply(rows) {
    const shown = rows.filter((row) => !this.#hidden.has(row.key) && !this.#unlinked.has(row.key));
    if (!this.sorting) return shown;
    // A row that is newer than the sorting stays above the row that follows it in the worksheet.
    let place = this.#places.size;
    for (const row of shown.toReversed()) {
      place = this.#places.get(row.key) ?? place;
      this.#places.set(row.key, place);
    }
    return shown.sort((a, b) => this.#places.get(a.key) - this.#places.get(b.key));
  }
}
