// Work that the server has not stored: steps that wait their turn, and edits that it turned down.

import { request } from "../requests.js";

const POLL_MS = 1000;
const RETRY_MS = 3000;
const PATIENCE_MS = 120_000;
const POLL_PATIENCE_MS = 20_000;
const REFUSED_WHOLE = [400, 413];

export const cellKey = ({ row, column }) => `${row} ${column}`;

/** Fires "change" whenever anything here or in `stored` differs, and "message" with words for the user. */
export class Outbox extends EventTarget {
  /** Why the last request failed, until one succeeds. */
  failure = null;
  /** The latest waiting edit of each cell. */
  waiting = new Map();
  #running = null;
  #refresh = false;
  #poll;
  #timer;

  constructor(url, stored, shelf) {
    super();
    Object.assign(this, { url, stored, shelf });
    const { steps, held } = shelf.adopt();
    this.steps = steps;
    this.held = new Map(held.map((edit) => [cellKey(edit), edit]));
  }

  get isEmpty() {
    return !this.steps.length && !this.held.size;
  }

  /** `state` is the whole worksheet, or null if it could not be fetched. */
  start(state) {
    if (state) this.stored.take(state);
    if (state) this.#changed();
    this.#run();
  }

  add(parts) {
    const step = { seen: this.stored.change, new_rows: [], above: null, cells: [], deleted_rows: [], ...parts };
    for (const edit of step.cells) {
      // A held text was never stored, so its successor replaces what it would have replaced.
      edit.old = this.held.get(cellKey(edit))?.old ?? edit.old;
      this.held.delete(cellKey(edit));
    }
    this.steps.push(step);
    this.#changed();
    // A save does not wait behind a question for news.
    this.#poll?.abort();
    this.#run();
  }

  discard(edits) {
    for (const edit of edits) this.held.delete(cellKey(edit));
    this.#changed();
  }

  discardSteps() {
    this.steps = [];
    this.#changed();
    this.sync();
  }

  /** Sends the steps, and fetches all that has changed. */
  sync() {
    this.#refresh = true;
    return this.#run();
  }

  // One request at a time keeps replies in order.
  #run() {
    this.#running ??= this.#drain();
    return this.#running;
  }

  async #drain() {
    clearTimeout(this.#timer);
    try {
      do {
        const failedBefore = this.failure;
        const differs = await this.#exchange(this.stored.layout && this.steps[0]);
        if (differs || failedBefore || this.failure) this.#changed();
      } while ((this.steps.length || this.#refresh) && !this.failure);
    } finally {
      this.#running = null;
      const again = () => (this.failure || !document.hidden) && this.#run();
      this.#timer = setTimeout(again, this.failure ? RETRY_MS : POLL_MS);
    }
  }

  /** Returns whether there is anything new to show. */
  async #exchange(step) {
    const isPoll = this.stored.layout && !step && !this.#refresh;
    if (!step) this.#refresh = false;
    const poll = isPoll ? new AbortController() : undefined;
    this.#poll = poll;
    const patience = AbortSignal.timeout(poll ? POLL_PATIENCE_MS : PATIENCE_MS);
    const signal = poll ? AbortSignal.any([poll.signal, patience]) : patience;
    const url = this.stored.layout ? `${this.url}${poll ? "news/" : ""}?since=${this.stored.change}` : this.url;
    try {
      const reply = await request(step ? "POST" : "GET", url, step, { signal });
      const differs = this.stored.take(reply);
      if (step) this.#settle(step, reply.unsaved, reply.kept_rows);
      this.failure = null;
      return differs;
    } catch (error) {
      if (poll?.signal.aborted) return false;
      this.failure = step && REFUSED_WHOLE.includes(error.status) ? null : error;
      if (this.failure) return false;
      const unsaved = step.cells.map((_, cell) => ({ cell, message: error.message }));
      this.#settle(step, unsaved, []);
      this.#tell(error.message);
      return true;
    }
  }

  #settle(step, unsaved, keptRows) {
    if (this.steps[0] !== step) return;
    this.steps.shift();
    const later = this.steps.flatMap(({ cells }) => cells).reverse();
    const successors = new Map(later.map((edit) => [cellKey(edit), edit]));
    for (const { cell, ...reason } of unsaved) {
      const edit = step.cells[cell];
      const successor = successors.get(cellKey(edit));
      if (successor) successor.old = edit.old;
      else this.held.set(cellKey(edit), { ...edit, ...reason });
    }
    const deleted = new Set(step.deleted_rows.filter((row) => !this.stored.byKey.has(row)));
    for (const [key, edit] of this.held) if (deleted.has(edit.row)) this.held.delete(key);
    if (keptRows.length) this.#tell("Rows that someone else has just edited were not deleted. Read them first.");
  }

  #tell(detail) {
    this.dispatchEvent(new CustomEvent("message", { detail }));
  }

  #changed() {
    this.waiting = new Map(this.steps.flatMap(({ cells }) => cells).map((edit) => [cellKey(edit), edit]));
    this.shelf.put({ steps: this.steps, held: [...this.held.values()] });
    this.dispatchEvent(new Event("change"));
  }
}
