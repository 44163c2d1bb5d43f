// Draws the rows with SlickGrid. Keys, selection and editing are ours, because its own do not suit input methods.

import { SlickGrid } from "../../vendor/slickgrid/slickgrid.js";
import { element } from "./dom.js";

const ROW_HEIGHT = 38;
const LONGEST_DRAWN = 400;

/** Fires "drawn" when cells were drawn or have moved, and "sort" with the column whose header was clicked. */
export class View extends EventTarget {
  rows = [];
  columns = [];
  #pins = new CSSStyleSheet();

  constructor(container, sheet) {
    super();
    Object.assign(this, { container, sheet });
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, this.#pins];
    const data = { getLength: () => this.rows.length, getItem: (index) => this.rows[index] };
    this.grid = new SlickGrid(container, data, [], {
      nonce: document.querySelector("script[nonce]").nonce,
      rowHeight: ROW_HEIGHT,
      alwaysShowVerticalScroll: true,
      enableCellNavigation: false,
      enableColumnReorder: false,
      enableHtmlRendering: false,
      enableMouseWheelScrollHandler: false,
    });
    container.style.setProperty("--gutter", `${this.grid.getScrollbarDimensions().width}px`);
    for (const stop of container.querySelectorAll("[tabindex]")) stop.tabIndex = -1;
    for (const event of [this.grid.onRendered, this.grid.onScroll, this.grid.onColumnsResized]) {
      event.subscribe(() => this.dispatchEvent(new Event("drawn")));
    }
    this.grid.onHeaderClick.subscribe((event, { column }) => {
      if (event.target.matches(".slick-resizable-handle")) return;
      this.dispatchEvent(new CustomEvent("sort", { detail: this.columns[column.id] }));
    });
    new ResizeObserver(() => this.grid.resizeCanvas()).observe(container);
  }

  setColumns(columns) {
    this.columns = columns;
    this.rows = [];
    this.grid.invalidate();
    this.grid.setColumns(columns.map((column, index) => this.#slickColumn(column, index)));
    this.#pins.replaceSync(columns.map((column, index) => (column.pin ? this.#pinRule(column, index) : "")).join(""));
  }

  #slickColumn(column, index) {
    const first = column.pin === "right" && !this.columns[index - 1].pin ? "pinned-first" : "";
    const pin = column.pin ? `pinned pinned-${column.pin} pin-${index} ${first}` : "";
    const classes = `kind-${column.kind ?? column.key} ${pin}`;
    return {
      id: index,
      name: element("span", {}, column.label ?? column.name),
      toolTip: column.name,
      width: column.width,
      resizable: !column.pin,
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
    return `.pin-${index} { --offset: ${offset}px; --width: ${column.width}px; order: ${index}; }`;
  }

  #draw(row, column) {
    const content = column.draw?.(row) ?? [column.text(row).slice(0, LONGEST_DRAWN)];
    const edit = this.sheet.unsaved(row, column.key);
    const addClasses = edit ? (edit.message ? "refused" : "unsaved") : "";
    return { html: element("div", {}, ...content), addClasses, toolTip: edit?.message };
  }

  show(rows, sorting) {
    this.rows = rows;
    this.grid.invalidate();
    for (const [index, { key }] of this.columns.entries()) {
      const direction = sorting?.ascending ? "ascending" : "descending";
      this.grid.getHeaderColumn(index).ariaSort = sorting?.key === key ? direction : null;
    }
  }

  paint({ row, column, range }) {
    for (const node of this.container.querySelectorAll(".slick-cell")) {
      const at = this.cellOf(node);
      const inRows = at.row >= range.top && at.row <= range.bottom;
      const selected = inRows && at.column >= range.left && at.column <= range.right;
      node.ariaSelected = String(selected);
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
    return Math.max(1, Math.floor(this.grid.getViewportNode().clientHeight / ROW_HEIGHT) - 1);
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
    viewport.scrollLeft = Math.min(Math.max(viewport.scrollLeft, least), start - covered("left"));
    // The scroll event comes too late for a key that is typed at once.
    viewport.dispatchEvent(new Event("scroll"));
    this.grid.render();
  }
}
