// The worksheet as the server last described it. Rows are known by a key that never changes.

export class Stored {
  rows = [];
  byKey = new Map();
  #byId = new Map();

  take(state) {
    this.change = state.change;
    this.layout = state.layout ?? this.layout;
    this.components = state.components ?? this.components;
    this.findings = state.findings;
    const columns = this.layout.columns;
    for (const [id, key, ...texts] of state.rows) {
      const cells = {};
      for (const [index, column] of columns.entries()) cells[column.key] = texts[index];
      this.#byId.set(id, { id, key: key ?? String(id), cells });
    }
    const scores = state.scores.map(([ratings, severe, priority, texts, ranks, strategies]) => {
      return { ratings, severe, priority, texts, ranks, strategies };
    });
    this.rows = state.order.map((id) => this.#byId.get(id));
    this.byKey = new Map();
    for (const [index, row] of this.rows.entries()) {
      row.score = scores[state.score_of_row[index]];
      this.byKey.set(row.key, row);
    }
  }
}
