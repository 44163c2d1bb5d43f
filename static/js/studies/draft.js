// The document being edited, with undo and redo. It fires "change".

import { getIn, setIn, withKeyRenamed } from "./document.js";

const MAX_UNDO = 500;

export class Draft extends EventTarget {
  undoable = [];
  redoable = [];
  #group = null;

  constructor(document) {
    super();
    this.document = document;
  }

  get(place) {
    return getIn(this.document, place);
  }

  /** The entries of a list, or none: a draft may hold anything anywhere. */
  list(place) {
    const value = this.get(place);
    return Array.isArray(value) ? value : [];
  }

  keys(place) {
    const value = this.get(place);
    return value instanceof Map ? [...value.keys()] : [];
  }

  /** The places of a list's or an object's entries. */
  places(place) {
    return [...this.list(place).keys(), ...this.keys(place)].map((step) => [...place, step]);
  }

  /** Changes are undone together until `endStep`, which the page calls as each new gesture starts. */
  set(place, value) {
    if (value === this.get(place)) return;
    if (!this.#group) {
      this.#group = { document: this.document, place };
      this.undoable = [...this.undoable.slice(1 - MAX_UNDO), this.#group];
    }
    this.redoable = [];
    this.#show(setIn(this.document, place, value));
  }

  endStep() {
    this.#group = null;
  }

  append(place, value) {
    this.set(place, [...this.list(place), value]);
  }

  remove(place) {
    const [outer, step] = [place.slice(0, -1), place.at(-1)];
    if (typeof step === "number") this.set(outer, this.list(outer).toSpliced(step, 1));
    else if (this.get(place) !== undefined) this.set(place, undefined);
  }

  renameKey(place, name) {
    const outer = place.slice(0, -1);
    if (this.get(place) !== undefined) this.set(outer, withKeyRenamed(this.get(outer), place.at(-1), name));
  }

  /** Moves an entry of a list or an object one step towards its start. */
  moveUp(place) {
    const outer = place.slice(0, -1);
    const whole = this.get(outer);
    const entries = [...whole];
    const index = whole instanceof Map ? this.keys(outer).indexOf(place.at(-1)) : place.at(-1);
    entries.splice(index - 1, 2, entries[index], entries[index - 1]);
    this.set(outer, whole instanceof Map ? new Map(entries) : entries);
  }

  /** Returns the place that changed, as `redo` does. */
  undo() {
    return this.#travel(this.undoable, this.redoable);
  }

  redo() {
    return this.#travel(this.redoable, this.undoable);
  }

  #travel(from, to) {
    this.endStep();
    const step = from.pop();
    if (!step) return undefined;
    to.push({ document: this.document, place: step.place });
    this.#show(step.document);
    return step.place;
  }

  #show(document) {
    this.document = document;
    this.dispatchEvent(new Event("change"));
  }
}
