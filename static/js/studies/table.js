// A table of controls with a filter and pages, which takes a paste from a spreadsheet.

import { fromTsv } from "../grid/tsv.js";
import { html, live, nothing } from "./lit.js";
import { draft, editable, redraw } from "./page.js";

const PAGE_ROWS = 50;
const MAX_PASTED_ROWS = 20_000;

/** Thrown by a table's `paste`, before it changes anything. */
export class PasteRefused extends Error {}

/** A heading without its case, punctuation and any unit in brackets. */
function plain(heading) {
  return heading.toLowerCase().replace(/\(.*\)|\[.*\]|[\s_.-]/g, "");
}

export class EditableTable {
  #filter = "";
  #page = 0;
  #outcome = null;

  /**
   * `rows()` lists the rows, in any form, and `text(row)` is what the filter searches. Each of `columns` has a `title`
   * and a `view(row)`, and, if it takes pasted text, a `key` and perhaps `aliases` for its title.
   * Any `paste(lines)` stores a paste and returns a sentence on it. Each line has `cells`, a Map from key to text, and the
   * `row` that it fell on, if any. Under a heading row, or from the box below the table, lines fall on no row.
   */
  constructor({ noun, rows, text, columns, paste }) {
    Object.assign(this, { noun, rows, text, columns, paste });
  }

  /** Turns to the page that holds the first row which passes `test`. */
  reveal(test) {
    this.#filter = "";
    this.#page = Math.max(0, Math.floor(this.rows().findIndex(test) / PAGE_ROWS));
  }

  /** The rows on the present page. */
  shown() {
    return this.#paged().shown;
  }

  #paged() {
    const rows = this.#matching();
    const lastPage = Math.max(0, Math.ceil(rows.length / PAGE_ROWS) - 1);
    const page = Math.min(this.#page, lastPage);
    const first = page * PAGE_ROWS;
    return { rows, lastPage, page, first, shown: rows.slice(first, first + PAGE_ROWS) };
  }

  #matching() {
    const wanted = this.#filter.trim().toLowerCase();
    return this.rows().filter((row) => !wanted || this.text(row).toLowerCase().includes(wanted));
  }

  #lines(table, firstRow, firstColumn) {
    if (table.length > MAX_PASTED_ROWS) throw new PasteRefused(`A paste may have ${MAX_PASTED_ROWS} rows.`);
    const open = this.columns.filter(({ key }) => key);
    const titled = (heading) =>
      open.find(({ title, aliases = [] }) => [title, ...aliases].some((each) => plain(each) === plain(heading)));
    const named = table[0].map(titled);
    const hasHeadings = named.filter(Boolean).length >= Math.min(2, named.length);
    if (hasHeadings) this.#checkHeadings(table[0], named);
    const columns = hasHeadings ? named : this.columns.slice(firstColumn).filter(({ key }) => key);
    const rows = hasHeadings || firstRow === undefined ? [] : this.#matching().slice(firstRow);
    return table.slice(Number(hasHeadings)).map((texts, index) => {
      const stray = texts.find((text, at) => text.trim() && !columns[at]);
      if (stray) throw new PasteRefused(`There is no column for "${stray}" in line ${index + 1}.`);
      const cells = texts.flatMap((text, at) => (columns[at] ? [[columns[at].key, text.trim()]] : []));
      return { row: rows[index], cells: new Map(cells) };
    });
  }

  #checkHeadings(headings, columns) {
    const unit = (title) => /[([](.*)[)\]]/.exec(title)?.[1].replace(/\s/g, "").toLowerCase();
    for (const [at, heading] of headings.entries()) {
      const column = columns[at];
      if (!column && heading.trim()) throw new PasteRefused(`There is no column "${heading}". Leave it out.`);
      if (!column) continue;
      if (columns.indexOf(column) < at) throw new PasteRefused(`Two columns are headed as "${column.title}".`);
      // A rate per year taken as one per hour would be wrong without a sign.
      if (unit(heading) && ![column.title, ...(column.aliases ?? [])].some((each) => unit(each) === unit(heading))) {
        throw new PasteRefused(`"${heading}" is not in the unit of "${column.title}". Convert it first.`);
      }
    }
  }

  #take(event, firstRow, firstColumn) {
    const table = fromTsv(event.clipboardData.getData("text/plain"));
    if (!editable || !this.paste || (firstRow !== undefined && table.length === 1 && table[0].length === 1)) return;
    event.preventDefault();
    draft.endStep();
    // A box that has the focus keeps showing what was typed in it.
    event.target.blur();
    try {
      this.#outcome = { text: this.paste(this.#lines(table, firstRow, firstColumn)), style: "" };
    } catch (error) {
      if (!(error instanceof PasteRefused)) throw error;
      this.#outcome = { text: `Nothing was pasted. ${error.message}`, style: "error" };
    }
    this.#outcome.document = draft.document;
    event.target.focus();
    redraw();
  }

  #moveFocus(event) {
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: event.shiftKey ? -1 : 1 }[event.key];
    if (!step || !event.target.matches("input")) return;
    event.preventDefault();
    const cell = event.target.closest("td");
    const next = event.currentTarget.rows[cell.parentElement.sectionRowIndex + step]?.cells[cell.cellIndex];
    next?.querySelector("input")?.select();
    next?.querySelector("input")?.focus();
  }

  #change(filter, page) {
    [this.#filter, this.#page] = [filter, page];
    redraw();
  }

  /** `tools` stand beside the filter. */
  view(tools = nothing) {
    const { rows, lastPage, page, first, shown } = this.#paged();
    const turn = (text, to) =>
      html`<button ?disabled=${to < 0 || to > lastPage} @click=${() => this.#change(this.#filter, to)}>${text}</button>`;
    const line = (row, index) =>
      html`<tr>${this.columns.map(
        (column, at) => html`<td @paste=${(event) => this.#take(event, first + index, at)}>${column.view(row)}</td>`,
      )}</tr>`;
    const outcome = this.#outcome?.document === draft.document ? this.#outcome : null;
    const pasteBox = html`<input aria-label="Paste ${this.noun}s" placeholder="Paste rows from Excel here" size="26"
      @paste=${(event) => this.#take(event, undefined, 0)} .value=${live("")}>`;
    return html`<div class="stack editable-table">
      <div class="line apart">
        <div class="line">
          <input type="search" aria-label="Filter the ${this.noun}s" placeholder="Filter" .value=${live(this.#filter)}
            @input=${({ target }) => this.#change(target.value, 0)}>
          ${editable && this.paste ? pasteBox : nothing}${tools}
        </div>
        <div class="line">
          <span class="muted">${shown.length ? `${first + 1} to ${first + shown.length} of ${rows.length}` : `No ${this.noun}s`}</span>
          ${lastPage ? [turn("Previous", page - 1), turn("Next", page + 1)] : nothing}
        </div>
      </div>
      <div role="status">${outcome ? html`<p class="notice ${outcome.style}">${outcome.text}</p>` : nothing}</div>
      <fieldset ?disabled=${!editable}><table>
        <thead><tr>${this.columns.map(({ title }) => html`<th>${title}</th>`)}</tr></thead>
        <tbody @keydown=${this.#moveFocus}>${shown.map(line)}</tbody>
      </table></fieldset>
    </div>`;
  }
}
