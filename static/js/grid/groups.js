// Rows gathered by component and, within it, by failure mode. A folded group is shown by its riskiest row.

export const LEVELS = ["component", "failure_mode"];

export class Groups {
  /** By a shown row's key: the outermost `level` at which it starts a group, and the group that it stands for. */
  marks = new Map();
  #folded = new Set();

  constructor(sheet, preferences) {
    Object.assign(this, { sheet, preferences });
  }

  get on() {
    return this.preferences.values.grouped;
  }

  #name(row, level) {
    const component = this.sheet.text(row, "component");
    return level ? `${component}\0${this.sheet.text(row, "failure_mode")}` : component;
  }

  /** Groups stand in the order of their first rows. */
  gather(rows) {
    const split = (some, level) => [...Map.groupBy(some, (row) => this.#name(row, level)).values()];
    return split(rows, 0).flatMap((component) => split(component, 1).flat());
  }

  toggle(row, level) {
    const name = this.#name(row, this.marks.get(row.key)?.folded?.level ?? level);
    if (!this.#folded.delete(name)) this.#folded.add(name);
  }

  foldAll(folded) {
    this.#folded = new Set(folded ? this.sheet.rows.map((row) => this.#name(row, 0)) : []);
  }

  fold(rows) {
    this.marks = new Map();
    if (!this.on) return rows;
    const shown = [];
    const add = (run, starts, level) => {
      const folded = run.length > 1 && this.#folded.has(this.#name(run[0], level)) && { level, count: run.length };
      if (!folded && !level) {
        for (const [index, mode] of this.#runs(run, 1).entries()) add(mode, index ? 1 : 0, 1);
        return;
      }
      for (const [index, row] of (folded ? [this.#riskiest(run)] : run).entries()) {
        shown.push(row);
        this.marks.set(row.key, { level: index ? LEVELS.length : starts, folded: folded || undefined });
      }
    };
    for (const component of this.#runs(rows, 0)) add(component, 0, 0);
    return shown;
  }

  #runs(rows, level) {
    const runs = [];
    let last;
    for (const row of rows) {
      const name = this.#name(row, level);
      if (name !== last) runs.push([]);
      runs.at(-1).push(row);
      last = name;
    }
    return runs;
  }

  #riskiest(rows) {
    const risk = (row) => row.score?.risks?.[this.sheet.stored.layout.leading] ?? -Infinity;
    return rows.reduce((worst, row) => (risk(row) > risk(worst) ? row : worst));
  }
}
