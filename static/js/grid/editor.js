// One text area lies over the active cell and always has the focus, unseen until typing starts.
// So the first key, an input method's composition and the clipboard all arrive as the browser's own events.

import { isNumber } from "../scales/steps.js";
import { Suggestions } from "./suggestions.js";

const LEAST_TEXT_WIDTH = 260;
// One line of two letters or more. In Chinese and Japanese one character is a word.
const WORTH_A_SUGGESTION = /^(.{2,}|\p{Script=Han})$/u;

/** Fires "toggle" when it opens or closes, and "abandon" when it closes with nothing to save. */
export class Editor extends EventTarget {
  /** While a cell is being edited: its row and column, the text that it had, and whether arrows move the caret. */
  open = null;

  constructor(input, { sheet, view, selection, wording, editable }) {
    super();
    Object.assign(this, { input, sheet, view, selection, wording, editable });
    this.suggestions = new Suggestions(input, () => this.commit());
    input.addEventListener("compositionstart", () => this.#begin(false));
    input.addEventListener("beforeinput", (event) => {
      if (!this.open && event.inputType.startsWith("history")) event.preventDefault();
    });
    input.addEventListener("input", () => this.#typed());
    // Switching to another window to look something up leaves the cell open.
    input.addEventListener("blur", () => document.hasFocus() && this.commit());
    view.addEventListener("drawn", () => this.#place());
    selection.addEventListener("change", () => this.#rest());
  }

  focus() {
    this.input.focus({ preventScroll: true });
    this.#rest();
  }

  edit(text) {
    this.#begin(true);
    if (!this.open) return;
    this.input.value = text ?? this.open.old;
    // A text area rewrites line ends, which must not count as an edit.
    if (text === undefined) this.open.untouched = this.input.value;
    this.input.setSelectionRange(this.input.value.length, this.input.value.length);
    this.#typed();
  }

  /** After a typed rating the arrows still move to the next cell, as they do in a spreadsheet. */
  get arrowsPick() {
    const typedRating = this.open.column.steps && !this.open.caretKeys && isNumber(this.input.value);
    return this.suggestions.shown && !typedRating;
  }

  breakLine() {
    this.input.setRangeText("\n", this.input.selectionStart, this.input.selectionEnd, "end");
    this.#typed();
  }

  commit() {
    if (!this.open) return;
    const { row, column, old, untouched, seen } = this.open;
    const text = (this.suggestions.chosen ?? this.input.value).toWellFormed();
    if (text === untouched || text === old) {
      this.cancel();
      return;
    }
    this.#close();
    this.sheet.write([{ row: row.key, column: column.key, old, new: text }], row.blank ? [row.key] : [], { seen });
  }

  cancel() {
    this.#close();
    this.dispatchEvent(new Event("abandon"));
  }

  #close() {
    this.open = null;
    this.#toggled();
    this.suggestions.hide();
    this.#rest();
  }

  #begin(caretKeys) {
    if (this.open || this.input.readOnly) return;
    const { row, column } = this.selection.active;
    const open = { row, column, old: this.sheet.text(row, column.key), seen: this.sheet.stored.change, caretKeys };
    this.open = open;
    if (["text", "custom"].includes(column.kind) && column.key !== "reference") {
      this.wording.gather(column.key, (texts) => {
        const isLate = Boolean(open.known);
        open.known = texts;
        if (isLate && this.open === open && this.suggestions.chosen === undefined) this.#suggest();
      });
    }
    this.#toggled();
    this.view.reveal(this.selection.row, this.selection.column);
  }

  #toggled() {
    this.input.classList.toggle("open", Boolean(this.open));
    this.dispatchEvent(new Event("toggle"));
  }

  #typed() {
    this.#begin(false);
    this.#place();
    if (this.open) this.#suggest();
  }

  #suggest() {
    const { column, known, untouched } = this.open;
    const { value } = this.input;
    const { components, layout } = this.sheet.stored;
    if (column.steps) column.steps.offer(this.suggestions, value, value === untouched);
    else if (column.kind === "component") this.suggestions.offer(components);
    else if (column.kind === "category") {
      this.suggestions.list(Object.entries(layout.categories).map(([text, detail]) => ({ text, detail })));
    } else if (known && value !== untouched && WORTH_A_SUGGESTION.test(value)) this.suggestions.offer(known);
    else this.suggestions.hide();
  }

  // The cell's text is selected, so that typing replaces it and a screen reader speaks it.
  #rest() {
    if (this.open) return;
    const { row, column } = this.selection.active;
    this.input.readOnly = !(this.editable && row && column.editable);
    this.input.ariaLabel = row ? `${column.name}, row ${row.number ?? "to add"}` : "No rows";
    this.input.ariaInvalid = String(Boolean(row && this.sheet.unsaved(row, column.key)?.message));
    this.input.value = row ? column.text(row) : "";
    this.input.setSelectionRange(0, this.input.value.length);
    this.#place();
  }

  #place() {
    const box = this.view.box(this.selection.row, this.selection.column);
    if (!box) return;
    const { style } = this.input;
    const frame = this.view.container.getBoundingClientRect();
    const width = Math.max(box.width, this.open?.column.kind === "rating" ? 0 : LEAST_TEXT_WIDTH);
    Object.assign(style, { width: `${width}px`, height: "0" });
    const height = Math.min(Math.max(box.height, this.open ? this.input.scrollHeight + 4 : 0), frame.height);
    style.height = `${height}px`;
    style.left = `${Math.max(frame.left, Math.min(box.left, frame.right - width))}px`;
    style.top = `${Math.max(frame.top, Math.min(box.top, frame.bottom - height))}px`;
  }
}
