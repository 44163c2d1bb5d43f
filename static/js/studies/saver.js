// Sends the draft to the server, one save at a time, and keeps it until the server has it. It fires "change".

import { request } from "../requests.js";
import { documentText, parseDocument, record, sendable } from "./document.js";

const PAUSE_MS = 600;
const RETRY_MS = 3000;
const PATIENCE_MS = 30_000;
const CONFLICT = 412;

export class Saver extends EventTarget {
  failure = null;
  conflict = null; // The version that someone else has saved.
  #stored; // What the server is known to hold.
  #sent = null; // What it may hold instead, if the reply to a save was lost.
  #saving = null;
  #timer;

  constructor(draft, { url, version, problems, shelf }) {
    super();
    Object.assign(this, { draft, url, version, problems, shelf });
    this.#stored = draft.document;
    draft.addEventListener("change", () => this.#saveIn(PAUSE_MS));
    window.addEventListener("online", () => this.save());
  }

  get isSaved() {
    return this.draft.document === this.#stored && !this.#sent && !this.conflict;
  }

  /** Goes on with the unsaved work of an earlier page. */
  resume() {
    const text = this.shelf.adopt();
    if (!text) return;
    const { document, sent, version } = Object.fromEntries(parseDocument(text));
    const stored = documentText(this.#stored);
    if (documentText(document) !== stored) {
      this.draft.undoable.push({ document: this.#stored, place: [] });
      this.draft.document = document;
      if (version !== this.version && documentText(sent) !== stored) this.conflict = this.version;
      if (this.conflict) this.version = version;
    }
    this.#saveIn(0);
  }

  /** Resolves once everything is saved, or cannot be. */
  save() {
    this.#saving ??= this.#saveAll().finally(() => {
      this.#saving = null;
    });
    return this.#saving;
  }

  keepMine() {
    [this.version, this.conflict, this.#stored] = [this.conflict, null, null];
    return this.save();
  }

  /** Drops the unsaved work, and opens what the server holds. */
  discard() {
    [this.#stored, this.#sent, this.conflict] = [this.draft.document, null, null];
    this.shelf.put(null);
    location.reload();
  }

  #saveIn(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.save(), delay);
    this.#changed();
  }

  async #saveAll() {
    try {
      while (!this.isSaved && !this.conflict) await this.#send(this.draft.document);
      this.failure = null;
      this.#changed();
    } catch (failure) {
      this.failure = failure;
      this.#saveIn(RETRY_MS);
    }
  }

  async #send(document) {
    // A save that may have arrived is settled first, or the next would seem to clash with it.
    this.#sent ??= document;
    this.#changed();
    try {
      const reply = await this.#ask("POST", { document: sendable(this.#sent), version: this.version });
      [this.#stored, this.#sent] = [this.#sent, null];
      Object.assign(this, { version: reply.version, problems: reply.problems, failure: null });
    } catch (failure) {
      if (failure.status === CONFLICT) return this.#meetConflict();
      // Refused for what it holds, so it is not stored, and must not block a corrected one.
      if ([400, 413].includes(failure.status)) this.#sent = null;
      throw failure;
    }
  }

  async #meetConflict() {
    const theirs = await this.#ask("GET");
    this.#sent = null;
    // Renaming the study raises its version too, and is no clash.
    const same = JSON.stringify(theirs.document) === JSON.stringify(JSON.parse(documentText(this.#stored)));
    if (same) this.version = theirs.version;
    else this.conflict = theirs.version;
  }

  #ask(method, body) {
    return request(method, this.url, body, { signal: AbortSignal.timeout(PATIENCE_MS) });
  }

  #changed() {
    const work = record({ document: this.draft.document, sent: this.#sent, version: this.version });
    this.shelf.put(this.isSaved ? null : documentText(work));
    this.dispatchEvent(new Event("change"));
  }
}
