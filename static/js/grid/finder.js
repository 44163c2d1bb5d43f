// Find and replace, in the rows and columns that are shown.

import { byId, counted } from "./dom.js";

// Replacing "1" all over a worksheet must not change its ratings.
const REPLACEABLE = ["component", "text", "custom"];

export class Finder {
  #bar = byId("finder");

  constructor(parts) {
    this.parts = parts;
    const clicks = {
      "find-next": () => this.step(1),
      "find-previous": () => this.step(-1),
      "replace-one": () => this.#replaceOne(),
      "replace-all": () => this.#replaceAll(),
      "find-close": () => this.#close(),
    };
    for (const [id, action] of Object.entries(clicks)) byId(id)?.addEventListener("click", action);
    this.#bar.addEventListener("keydown", (event) => {
      if (event.isComposing) return;
      if (event.key === "Escape") this.#close();
      if (event.key !== "Enter") return;
      if (event.target.id === "find-text") this.step(event.shiftKey ? -1 : 1);
      if (event.target.id === "replace-text") this.#replaceOne();
    });
  }

  open() {
    this.#bar.hidden = false;
    byId("find-text").focus();
    byId("find-text").select();
  }

  step(direction) {
    const { selection } = this.parts;
    const found = this.#matches();
    const distance = ({ row, column }) => row - selection.row || column - selection.column;
    const next =
      direction > 0 ? found.findIndex((at) => distance(at) > 0) : found.findLastIndex((at) => distance(at) < 0);
    const index = next < 0 && direction < 0 ? found.length - 1 : Math.max(next, 0);
    if (found.length) selection.moveTo(found[index].row, found[index].column);
    this.#say(found.length ? `${index + 1} of ${counted(found.length, "cell")}` : "Not found");
  }

  #close() {
    this.#bar.hidden = true;
    this.parts.editor.focus();
  }

  #say(words) {
    byId("find-outcome").textContent = words;
  }

  get #pattern() {
    const literal = byId("find-text").value.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
    return new RegExp(byId("find-whole").checked ? `^${literal}$` : literal, byId("find-case").checked ? "gu" : "giu");
  }

  #matches() {
    if (!byId("find-text").value) return [];
    const { rows, columns } = this.parts.view;
    const pattern = this.#pattern;
    const found = [];
    for (const [row, item] of rows.entries()) {
      for (let column = 1; column < columns.length; column++) {
        if (columns[column].text(item).search(pattern) >= 0) found.push({ row, column });
      }
    }
    return found;
  }

  /** Returns how many cells changed. */
  #replace(places) {
    const { view, commands } = this.parts;
    const [pattern, replacement] = [this.#pattern, byId("replace-text").value.toWellFormed()];
    const cells = places
      .map(({ row, column }) => [view.rows[row], view.columns[column]])
      .filter(([, column]) => REPLACEABLE.includes(column.kind))
      .map(([row, column]) =>
        commands.edit(
          row,
          column,
          column.text(row).replace(pattern, () => replacement),
        ),
      )
      .filter((cell) => cell.old !== cell.new);
    return commands.write(cells) ? cells.length : 0;
  }

  #replaceOne() {
    const { selection } = this.parts;
    this.#replace(this.#matches().filter(({ row, column }) => row === selection.row && column === selection.column));
    this.step(1);
  }

  #replaceAll() {
    const found = this.#matches();
    const spared = found.some(({ column }) => !REPLACEABLE.includes(this.parts.view.columns[column].kind));
    this.#say(`Replaced in ${counted(this.#replace(found), "cell")}${spared ? ". Only texts are replaced" : ""}`);
  }
}
