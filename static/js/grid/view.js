// Draws the rows with SlickGrid. Keys, selection and editing are ours, because its own do not suit input methods.

import { SlickGrid } from "../../vendor/slickgrid/slickgrid.js";
import { counted, element } from "./dom.js";
import { LEVELS } from "./groups.js";

const LONGEST_DRAWN = 2000;
const LEAST_SCROLLING_WIDTH = 160;
const STATES = ["refused", "unsaved", "group-start", "repeated"];
const heightOf = (lines) => 16 * lines + 6;

/** Fires "drawn" when cells were drawn or have moved, and "resized" with a column's key and new width. */
export class View extends EventTarget {
  rows = [];
  columns = [];
  #rowHeight = heightOf(2);
  #pins = new CSSStyleSheet();

  constructor(container, sheet, groups) {
    super();
    Object.assign(this, { container, sheet, groups });
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, this.#pins];
    const data = { getLength: () => this.rows.length, getItem: (index) => this.rows[index] };
    this.grid = new SlickGrid(container, data, [], {
      nonce: document.querySelector("script[nonce]").nonce,
      rowHeight: this.#rowHeight,
      alwaysShowVerticalScroll: true,
      enableCellNavigation: false,
      enableColumnReorder: false,
      enableHtmlRendering: false,
      enableMouseWheelScrollHandler: false,
    });
    container.style.setProperty("--gutter", `${this.grid.getScrollbarDimensions().width}px`);
    // A focusable wrapper would part the rows from their grid for a screen reader.
    for (const stop of container.querySelectorAll("[tabindex]")) stop.removeAttribute("tabindex");
    for (const scroller of container.querySelectorAll(".slick-viewport")) {
      Object.assign(scroller, { role: "rowgroup", tabIndex: -1 });
    }
    for (const event of [this.grid.onRendered, this.grid.onScroll, this.grid.onColumnsResized]) {
      event.subscribe(() => this.dispatchEvent(new Event("drawn")));
    }
    this.grid.onColumnsResized.subscribe(() => {
      const { id, width } = this.grid.getColumns().find((each) => each.width !== this.columns[each.id].width) ?? {};
      if (!width) return;
      // SlickGrid must finish with the headers before they are drawn anew.
      const detail = { key: this.columns[id].key, width };
      setTimeout(() => this.dispatchEvent(new CustomEvent("resized", { detail })));
    });
    new ResizeObserver(() => this.grid.resizeCanvas()).observe(container);
  }

  setColumns(wanted, lines) {
    const columns = this.#leavingRoom(wanted);
    const { scrollLeft } = this.grid.getViewportNode();
    this.grid.invalidateAllRows();
    this.columns = columns;
    if (this.#rowHeight !== heightOf(lines)) this.grid.setOptions({ rowHeight: heightOf(lines) }, true, true);
    this.#rowHeight = heightOf(lines);
    this.container.style.setProperty("--lines", lines);
    this.grid.setColumns(columns.map((column, index) => this.#slickColumn(column, index)));
    this.#pins.replaceSync(columns.map((column, index) => (column.pin ? this.#pinRule(column, index) : "")).join(""));
    this.grid.getViewportNode().scrollLeft = scrollLeft;
  }

  // Frozen columns that would cover all the others scroll after all.
  #leavingRoom(columns) {
    const right = columns.reduce((sum, { pin, width }) => sum + (pin === "right" ? width : 0), 0);
    let room = this.container.clientWidth - right - LEAST_SCROLLING_WIDTH;
    return columns.map((column, index) => {
      if (column.pin !== "left") return column;
      room -= column.width;
      return room < 0 && index ? { ...column, pin: undefined } : column;
    });
  }

  #slickColumn(column, index) {
    const inner = this.columns[index + (column.pin === "left" ? 1 : -1)];
    const first = inner?.pin === column.pin ? "" : `pinned-${column.pin === "left" ? "last" : "first"}`;
    const opener = element("span", { className: "column-opener", title: "Sort, filter and more (Alt+↓)" });
    const pin = column.pin ? `pinned pinned-${column.pin} pin-${index} ${first}` : "";
    const classes = `kind-${column.kind ?? column.key} ${column.numeric ? "numeric" : ""} ${pin}`;
    return {
      id: index,
      name: element(
        "span",
        {},
        element("span", {}, column.label ?? column.name),
        index && column.sortValue ? opener : "",
      ),
      toolTip: column.name,
      width: column.width,
      resizable: index > 0 && column.pin !== "right",
      alwaysRenderColumn: Boolean(column.pin),
      cssClass: classes,
      headerCssClass: classes,
      cellAttrs: { "data-index": index, "data-column": column.key },
      formatter: (_row, _cell, _value, _column, row) => this.#draw(row, column),
    };
  }

  // SlickGrid freezes columns on the left only, so both edges are held by sticky positioning.
  #pinRule(column, index) {
    const outside = column.pin === "left" ? this.columns.slice(0, index) : this.columns.slice(index + 1);
    const offset = outside.reduce((sum, { width }) => sum + width, 0);
    const order = column.pin === "left" ? index - this.columns.length : index;
    return `.pin-${index} { --offset: ${offset}px; --width: ${column.width}px; order: ${order}; }`;
  }

  #draw(row, column) {
    const content = column.draw?.(row) ?? [column.text(row).slice(0, LONGEST_DRAWN)];
    const edit = this.sheet.unsaved(row, column.key);
    const classes = [edit && (edit.message ? "refused" : "unsaved")];
    const { level = Infinity, folded } = this.groups.marks.get(row.key) ?? {};
    const own = this.groups.marks.has(row.key) ? LEVELS.indexOf(column.key) : -1;
    if (level === 0) classes.push("group-start");
    if (own >= 0 && own < level) classes.push("repeated");
    else if (own >= 0 && !(folded?.level < own)) {
      const isFolded = folded?.level === own;
      const sign = isFolded ? `▸ ${counted(folded.count, "row")}` : "▾";
      const title = isFolded ? "The riskiest is shown. Unfold (Alt+↑)" : "Fold (Alt+↑)";
      content.unshift(element("span", { className: "fold", title }, sign));
    }
    const addClasses = classes.filter(Boolean).join(" ");
    return { html: element("div", {}, ...content), addClasses, toolTip: edit?.message };
  }

  show(rows, { sorting, filters }) {
    const sameCount = rows.length === this.rows.length;
    this.rows = rows;
    if (sameCount) this.#redrawChanged();
    else this.grid.invalidate();
    for (const [index, { key }] of this.columns.entries()) {
      const header = this.grid.getHeaderColumn(index);
      const direction = sorting?.ascending ? "ascending" : "descending";
      header.ariaSort = sorting?.key === key ? direction : null;
      header.classList.toggle("filtered", filters.has(key));
    }
  }

  // Laying out every cell anew would cost more than the rest of a save.
  #redrawChanged() {
    for (const node of this.container.querySelectorAll(".slick-cell")) {
      const at = this.cellOf(node);
      const { html, addClasses, toolTip = "" } = this.#draw(this.rows[at.row], this.columns[at.column]);
      if (!html.isEqualNode(node.firstChild)) node.replaceChildren(html);
      for (const name of STATES) node.classList.toggle(name, addClasses.includes(name));
      if (node.title !== toolTip) node.title = toolTip;
    }
    this.grid.render();
  }

  get scrollTop() {
    return this.grid.getViewportNode().scrollTop;
  }

  /** Keeps the active row, or if that is off the screen the top one, in its place when rows come or go above it. */
  keepPlace({ rows, top, active }) {
    const first = Math.floor(top / this.#rowHeight);
    const was = active >= first && active <= first + this.rowsPerPage + 1 ? active : first;
    const now = top ? this.rows.findIndex(({ key }) => key === rows[was]?.key) : -1;
    if (now >= 0 && now !== was) this.#scroll({ scrollTop: top + (now - was) * this.#rowHeight });
  }

  headerOf(target) {
    const node = target.closest?.(".slick-header-column");
    return node ? [...node.parentNode.children].indexOf(node) : -1;
  }

  paint({ row, column, range }) {
    for (const node of this.container.querySelectorAll(".slick-cell")) {
      const at = this.cellOf(node);
      const inRows = at.row >= range.top && at.row <= range.bottom;
      const selected = inRows && at.column >= range.left && at.column <= range.right;
      if (node.ariaSelected !== String(selected)) node.ariaSelected = String(selected);
      node.classList.toggle("current", at.row === row && at.column === column);
      node.classList.toggle("in-rows", inRows);
    }
  }

  cellOf(target) {
    const node = target.closest?.(".slick-cell");
    return node && { row: Number(node.parentNode.dataset.row), column: Number(node.dataset.index) };
  }

  box(row, column) {
    const node = this.container.querySelector(`.slick-row[data-row="${row}"] > [data-index="${column}"]`);
    return node?.getBoundingClientRect();
  }

  get rowsPerPage() {
    return Math.max(1, Math.floor(this.grid.getViewportNode().clientHeight / this.#rowHeight) - 1);
  }

  reveal(row, column) {
    this.grid.scrollRowIntoView(row);
    const viewport = this.grid.getViewportNode();
    const widths = this.grid.getColumns().map(({ width }) => width);
    const isStuck = (index) => getComputedStyle(this.grid.getHeaderColumn(index)).position === "sticky";
    const total = (counts) => widths.reduce((sum, width, index) => sum + (counts(index) ? width : 0), 0);
    if (this.columns[column].pin && isStuck(column)) return;
    const covered = (side) => total((index) => this.columns[index].pin === side && isStuck(index));
    const start = total((index) => index < column);
    const least = start + widths[column] + covered("right") - viewport.clientWidth;
    this.#scroll({ scrollLeft: Math.min(Math.max(viewport.scrollLeft, least), start - covered("left")) });
  }

  #scroll(position) {
    const viewport = Object.assign(this.grid.getViewportNode(), position);
    // The scroll event comes too late for a key that is typed at once.
    viewport.dispatchEvent(new Event("scroll"));
    this.grid.render();
  }
}
