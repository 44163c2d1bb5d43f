// What was typed on a ballot and is not yet stored. It stays in the browser until the server has taken it.

import { Shelf } from "../grid/shelf.js";
import { Refusal, request } from "../requests.js";

const RETRY_MS = 2000;
const TIMEOUT_MS = 15_000;
const MOST_AT_ONCE = 100;

/** An entry is `{ key, label, boxes }`. It waits while `typing`, and once refused has `errors` and `bad` parts. */
export class Queue extends EventTarget {
  entries = new Map();
  failure = "";
  #turn = Promise.resolve();
  #retry;

  constructor(url, name) {
    super();
    this.url = url;
    this.shelf = new Shelf(name);
    for (const entry of this.shelf.adopt().steps) this.entries.set(entry.key, { ...entry, typing: false });
  }

  /** Half a rating is never sent: the 1 of a mistyped 11 would be stored and counted. */
  type(entry) {
    this.entries.set(entry.key, { ...entry, typing: true });
    this.#changed();
  }

  release(key) {
    if (this.entries.has(key)) Object.assign(this.entries.get(key), { typing: false, errors: null });
    return this.send();
  }

  releaseAll() {
    for (const entry of this.entries.values()) entry.typing = false;
    return this.send();
  }

  discard(key) {
    this.entries.delete(key);
    this.#changed();
  }

  send() {
    this.#turn = this.#turn.then(() => this.#sendReady());
    return this.#turn;
  }

  async #sendReady() {
    clearTimeout(this.#retry);
    const sent = [...this.entries.values()].filter(({ typing, errors }) => !typing && !errors).slice(0, MOST_AT_ONCE);
    if (!sent.length) return this.#changed();
    const entries = Object.fromEntries(sent.map(({ key, boxes }) => [key, boxes]));
    try {
      const reply = await request("POST", this.url, { entries }, { signal: AbortSignal.timeout(TIMEOUT_MS) });
      this.failure = "";
      for (const entry of sent) this.#settle(entry, reply.entries[entry.key]);
      this.dispatchEvent(new CustomEvent("reply", { detail: reply }));
      return await this.#sendReady();
    } catch (error) {
      this.failure = failureInWords(error);
      if (![400, 404].includes(error.status)) this.#retry = setTimeout(() => this.send(), RETRY_MS);
      return this.#changed();
    }
  }

  #settle(entry, { errors, bad, seen }) {
    const latest = this.entries.get(entry.key);
    // Typing that went on meanwhile must not overwrite a value that its author has not been shown.
    if (latest && (latest === entry || !errors.length)) latest.boxes[`${entry.key}-seen`] = seen;
    if (latest !== entry) return;
    if (errors.length) Object.assign(entry, { errors, bad });
    else this.entries.delete(entry.key);
  }

  #changed() {
    this.shelf.put({ steps: [...this.entries.values()], held: [] });
    this.dispatchEvent(new Event("change"));
  }
}

function failureInWords(error) {
  if (!(error instanceof Refusal) || error.status >= 500) return "The server is out of reach. Trying again.";
  if ([401, 403].includes(error.status)) return "You are signed out. Sign in again in another tab.";
  return error.message;
}
