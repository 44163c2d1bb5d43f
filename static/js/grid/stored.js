// The worksheet as the server last described it. Rows are known by a key that never changes.

export class Stored {
  rows = [];
  byKey = new Map();
  /** The keys of the columns in which a row has had text. */
  used = new Set();
  #byId = new Map();
  #ranks = [];

  /** Takes the whole worksheet, or what has changed in it. Returns whether anything did. */
  take({ change, ...state }) {
    if (state.layout) {
      this.layout = state.layout;
      this.criticality = {};
      this.#byId = new Map();
      this.byKey = new Map();
    }
    this.components = state.components ?? this.components;
    this.findings = state.findings ?? this.findings;
    this.actions = state.all_actions ?? Object.assign(this.actions, state.actions);
    Object.assign(this.criticality, state.criticality);
    if (state.rows) this.#takeRows(state);
    if (state.scores) this.#takeScores(state);
    this.change = change;
    return Object.keys(state).length > 0;
  }

  rank(score, method) {
    return this.#ranks[method].get(score.risks[method]);
  }

  #takeRows({ rows, gone = [], layout }) {
    const keys = this.layout.columns.map(({ key }) => key);
    let reordered = Boolean(layout) || gone.length > 0;
    for (const texts of rows) {
      const [id, key, position] = texts;
      const row = this.#byId.get(id) ?? { id, key: key ?? String(id) };
      reordered ||= row.position !== position;
      row.position = position;
      row.cells = {};
      for (let index = 0; index < keys.length; index++) {
        if (!texts[index + 3]) continue;
        row.cells[keys[index]] = texts[index + 3];
        this.used.add(keys[index]);
      }
      this.#byId.set(id, row);
      this.byKey.set(row.key, row);
    }
    for (const id of gone) {
      this.byKey.delete(this.#byId.get(id)?.key);
      this.#byId.delete(id);
      delete this.actions[id];
    }
    if (reordered) this.rows = [...this.#byId.values()].sort((a, b) => a.position - b.position || a.id - b.id);
  }

  #takeScores({ scores, scored, score_of_row: entryOf, ranks }) {
    const entries = scores.map(([ratings, severe, priority, texts, risks, strategies]) => {
      return { ratings, severe, priority, texts, risks, strategies };
    });
    for (const [index, id] of scored.entries()) this.#byId.get(id).score = entries[entryOf[index]];
    this.#ranks = ranks.map(([risks, places]) => new Map(risks.map((risk, index) => [risk, places[index]])));
  }
}
