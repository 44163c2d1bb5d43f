// A tree's outline and diagram, kept in step, with folding and search. The editor and the results page share it.

import "../diagram/canvas.js";
import { icon } from "../diagram/drawing.js";
import { html, live, nothing } from "../lit.js";
import { Folding, MAX_ROWS } from "./folding.js";
import { picture, symbol } from "./picture.js";

const MAX_INDENT = 12;

export class Explorer {
  folding = new Folding();
  lit = new Set();
  #wanted = {};
  #search = { text: "", at: -1 };
  #dragged = null;

  /** `tree()` gives the Tree, and `note(name)` the line under a name. `move(row, gate)` lets rows be dragged. */
  constructor({ root, tree, redraw, note, isFaulty = () => false, move }) {
    Object.assign(this, { root, tree, redraw, note, isFaulty, move });
    this.folding.reset(tree());
  }

  get rows() {
    return this.folding.rows(this.tree());
  }

  /** The selected row. After an edit it is found again by its name. */
  get selected() {
    const [rows, { id, name, parent }] = [this.rows, this.#wanted];
    const named = rows.filter((row) => row.name === name);
    const byId = rows.find((row) => row.id === id);
    return (
      named.find((row) => row === byId) ?? named.find((row) => row.parent === parent) ?? named[0] ?? byId ?? rows[0]
    );
  }

  select(row) {
    if (row) this.#wanted = row;
    const hadFocus = document.activeElement?.matches("[role=treeitem]");
    this.redraw();
    queueMicrotask(() => this.#follow(hadFocus));
  }

  reveal(name) {
    this.select(this.folding.reveal(this.tree(), name));
  }

  /** Lights the marked names, and unfolds just the shortest lit way from the top to each of `events`. */
  light(marked, events = []) {
    const tree = this.tree();
    this.lit = new Set(marked);
    this.folding.branch = null;
    const parents = tree.below([tree.top], (name) => this.lit.has(name));
    if (marked.length) this.folding.open = new Set([tree.top]);
    for (const event of events) {
      for (let gate = parents.get(event); gate; gate = parents.get(gate)) this.folding.open.add(gate);
    }
    this.redraw();
    queueMicrotask(() => this.#fit(marked.length ? this.lit : undefined));
  }

  #fit(tags) {
    this.root.querySelector("study-diagram").fit(tags);
  }

  #follow(takesFocus) {
    const item = this.root.querySelector("[role=treeitem][aria-selected=true]");
    if (!item) return;
    if (takesFocus) item.focus({ preventScroll: true });
    // scrollIntoView would move the page as well.
    const list = item.parentElement;
    const least = item.offsetTop + item.offsetHeight - list.clientHeight;
    list.scrollTop = Math.min(item.offsetTop, Math.max(list.scrollTop, least));
  }

  #toggle(row) {
    if (!row?.isGate) return;
    if (row.isTransfer) return this.reveal(row.name);
    this.folding.open[row.isOpen ? "delete" : "add"](row.name);
    this.select(row);
  }

  #key(event, rows, row) {
    const at = rows.findIndex(({ id }) => id === row.id);
    const act = {
      ArrowDown: () => this.select(rows[at + 1]),
      ArrowUp: () => this.select(rows[at - 1]),
      ArrowRight: () => (row.isOpen ? this.select(row.inputs[0]) : this.#toggle(row)),
      ArrowLeft: () => (row.isOpen ? this.#toggle(row) : this.select(row.above)),
      Home: () => this.select(rows[0]),
      End: () => this.select(rows.at(-1)),
      Enter: () => this.#toggle(row),
    }[event.key];
    if (!act || event.altKey) return;
    event.preventDefault();
    act();
  }

  #item(tree, row, selected) {
    const { shape, kind } = symbol(tree, row.name);
    const takesDrop = (event) => row.isGate && this.#dragged && event.preventDefault();
    const drop = (event) => {
      event.preventDefault();
      this.move(this.#dragged, row.name);
    };
    const hold = (held) => () => {
      this.#dragged = held;
    };
    const sign = row.isTransfer ? "↑" : row.isOpen ? "▾" : "▸";
    const isSelected = row.id === selected.id;
    return html`<div role="treeitem" aria-level=${row.level + 1} aria-selected=${isSelected} tabindex=${isSelected ? 0 : -1}
      aria-expanded=${row.isGate && !row.isTransfer ? row.isOpen : nothing} class=${this.lit.has(row.name) ? "lit" : ""}
      title=${tree.get(row.name, "label") || row.name} draggable=${Boolean(this.move && row.above)}
      @click=${() => this.select(row)} @dblclick=${() => this.#toggle(row)}
      @dragstart=${hold(row)} @dragend=${hold(null)} @dragover=${takesDrop} @drop=${drop}>
      <span class="tree-indent" aria-hidden="true">${"\u2002".repeat(Math.min(row.level, MAX_INDENT))}</span>
      <span class="tree-fold" aria-hidden="true" @click=${() => this.#toggle(row)}
        @dblclick=${(event) => event.stopPropagation()}>${row.isGate ? sign : ""}</span>
      ${icon(shape)}<span class="tree-name">${row.name}</span>
      <span class=${row.isGate ? "help" : "unseen"}>${row.isTransfer ? "as above" : kind}</span>
      ${row.above || row.name === (this.folding.branch ?? tree.top) ? nothing : html`<span class="badge">unused</span>`}
      ${this.isFaulty(row.name) ? html`<span class="badge risk-2">to do</span>` : nothing}
    </div>`;
  }

  #searchBox(tree) {
    const { text, at } = this.#search;
    const found = text.trim() ? tree.search(text) : [];
    const show = (typed, index) => {
      const matches = typed.trim() ? tree.search(typed) : [];
      this.#search = { text: typed, at: (index + matches.length) % (matches.length || 1) };
      if (matches.length) this.reveal(matches[this.#search.at]);
      this.redraw();
    };
    const isUnused = tree.events.has(found[at]) && !tree.users(found[at]).length;
    const count = found.length
      ? `${at + 1} of ${found.length}${isUnused ? `: ${found[at]} is in no gate` : ""}`
      : "No match";
    return html`<input type="search" aria-label="Search the tree" placeholder="Search the tree" .value=${live(text)}
        @input=${({ target }) => show(target.value, 0)}
        @keydown=${(event) => event.key === "Enter" && show(text, at + (event.shiftKey ? -1 : 1))}>
      ${found.length > 1 ? html`<button @click=${() => show(text, at + 1)}>Next match</button>` : nothing}
      <span class="muted" role="status">${text.trim() ? count : ""}</span>`;
  }

  #foldingTools(tree, selected) {
    const refold = (change) => () => {
      change();
      this.select(selected);
      queueMicrotask(() => this.#fit());
    };
    const showOnly = (branch) =>
      refold(() => {
        this.folding.branch = branch;
        this.folding.reset(tree);
      });
    const unfold = refold(() => {
      for (const name of tree.below([selected.name]).keys()) this.folding.open.add(name);
    });
    const fold = refold(() => {
      this.folding.open = new Set(this.folding.roots(tree));
    });
    return html`<button ?disabled=${!selected?.isGate} @click=${unfold}>Unfold branch</button>
      <button @click=${fold}>Fold all</button>
      <button ?disabled=${!selected?.isGate || !selected.above} @click=${showOnly(selected?.name)}>Only this branch</button>
      ${this.folding.branch ? html`<button @click=${showOnly(null)}>Whole tree</button>` : nothing}`;
  }

  /** `tools` stand in the toolbar, and `side` beside the diagram. */
  view({ tools = nothing, side = nothing } = {}) {
    const [tree, rows, selected] = [this.tree(), this.rows, this.selected];
    const byId = (id) => rows.find((row) => row.id === id);
    const view = { title: "Fault tree", ...picture(tree, rows, this.note), selected: selected?.id, lit: this.lit };
    const cut = html`<p class="notice warning">Only the first ${MAX_ROWS} rows are drawn. Fold some, or show one branch.</p>`;
    return html`<div class="line apart">
        <div class="line">${this.#searchBox(tree)}${tools}</div>
        <div class="line">${this.#foldingTools(tree, selected)}</div>
      </div>
      ${rows.length === MAX_ROWS ? cut : nothing}
      <div class="tree-panes">
        <div role="tree" aria-label="Outline" @keydown=${(event) => this.#key(event, rows, selected)}>
          ${rows.map((row) => this.#item(tree, row, selected))}
        </div>
        <study-diagram .view=${view} @pick=${({ detail }) => this.select(byId(detail))}
          @activate=${({ detail }) => this.#toggle(byId(detail))}></study-diagram>
        ${side}
      </div>`;
  }
}
