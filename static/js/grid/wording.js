// The texts that the project already uses in a column: this worksheet's own, and then those of the others.

import { request } from "../requests.js";

const FRESH_MS = 120_000;

export class Wording {
  #elsewhere = new Map();

  constructor(url, sheet) {
    Object.assign(this, { url, sheet });
  }

  /** Calls `take` with what is known now, and again if the server has more. */
  gather(key, take) {
    const own = this.sheet.rows.map((row) => row.cells[key]).filter(Boolean);
    const known = this.#elsewhere.get(key) ?? { texts: [], at: -Infinity };
    const give = () => take([...new Set(own.concat(known.texts))]);
    this.#elsewhere.set(key, known);
    give();
    if (performance.now() - known.at < FRESH_MS) return;
    known.at = performance.now();
    request("GET", `${this.url}texts/?column=${encodeURIComponent(key)}`).then(
      (texts) => {
        known.texts = texts;
        give();
      },
      () => this.#elsewhere.delete(key),
    );
  }
}
