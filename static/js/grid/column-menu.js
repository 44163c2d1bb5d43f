// One column's menu: its order, filter and place.

import { compare } from "./arrangement.js";
import { byId, counted, element } from "./dom.js";
import { showAt } from "./menus.js";

const MOST_VALUES = 200;
const WIDTH_STEP = 40;

export function openColumnMenu(parts, index) {
  const { view, arrangement, preferences, editor, customColumns } = parts;
  const column = view.columns[index];
  if (!index) return;
  editor.commit();
  const menu = byId("column-menu");
  const mover = (step) => {
    const target = view.columns[index + step];
    return preferences.canMove(column, target) && (() => preferences.move(column, target));
  };
  const custom = parts.editable && column.kind === "custom";
  const isFrozen = preferences.values.frozen === column.key;
  const actions = {
    "Sort ascending": column.sortValue && (() => parts.rearrange(() => arrangement.sort(column, true))),
    "Sort descending": column.sortValue && (() => parts.rearrange(() => arrangement.sort(column, false))),
    "Worksheet order": arrangement.sorting && (() => parts.rearrange(() => arrangement.sort(null))),
    "Move left": mover(-1),
    "Move right": mover(1),
    Narrower: () => preferences.resize(column.key, column.width - WIDTH_STEP),
    Wider: () => preferences.resize(column.key, column.width + WIDTH_STEP),
    "Freeze up to here": column.pin !== "right" && !isFrozen && (() => preferences.set({ frozen: column.key })),
    Unfreeze: column.pin === "left" && (() => preferences.set({ frozen: null })),
    Hide: () => preferences.show([column.key], false),
    "Rename…": custom && (() => customColumns.rename(column)),
    "Remove column": custom && (() => customColumns.remove(column)),
  };
  const buttons = Object.entries(actions).flatMap(([label, action]) => {
    const onclick = () => {
      menu.hidePopover();
      editor.focus();
      action();
    };
    return action ? [element("button", { className: "quiet", onclick }, label)] : [];
  });
  byId("column-name").textContent = column.name;
  byId("column-actions").replaceChildren(...buttons);
  byId("column-filter").hidden = !column.sortValue;
  if (column.sortValue) showFilter(parts, column);
  const { left, bottom } = view.grid.getHeaderColumn(index).getBoundingClientRect();
  showAt(menu, left, bottom);
}

function showFilter({ sheet, arrangement, refilter }, column) {
  const filter = arrangement.filters.get(column.key) ?? { text: "", from: "", to: "", excluded: new Set() };
  const rowsOf = Map.groupBy(sheet.rows, column.text);
  const sortable = [...rowsOf].map(([text, rows]) => [text, column.sortValue(rows[0])]);
  const values = sortable.sort(([, a], [, b]) => compare(a, b)).map(([text]) => text);

  const changed = () => {
    const active = filter.text || filter.from || filter.to || filter.excluded.size;
    if (active) arrangement.filters.set(column.key, filter);
    else arrangement.filters.delete(column.key);
    refilter();
  };
  const choice = (text) => {
    const onchange = ({ target }) => {
      filter.excluded[target.checked ? "delete" : "add"](text);
      changed();
    };
    const box = element("input", { type: "checkbox", checked: !filter.excluded.has(text), onchange });
    const count = element("small", { className: "muted" }, rowsOf.get(text).length.toLocaleString("en-GB"));
    return element("label", {}, box, element("span", {}, text.slice(0, 200) || "(empty)"), count);
  };
  const list = () => {
    const found = values.filter((text) => text.toLowerCase().includes(filter.text.toLowerCase()));
    const more =
      found.length > MOST_VALUES && `And ${counted(found.length - MOST_VALUES, "other")}. Type to find them.`;
    byId("filter-values").replaceChildren(...found.slice(0, MOST_VALUES).map(choice), more || "");
  };
  const setter = (set) => (event) => {
    set(event.target);
    changed();
    list();
  };
  for (const part of ["text", "from", "to"]) {
    const oninput = setter(({ value }) => Object.assign(filter, { [part]: value }));
    Object.assign(byId(`filter-${part}`), { value: filter[part], oninput });
  }
  byId("filter-all").onclick = setter(() => filter.excluded.clear());
  byId("filter-none").onclick = setter(() => Object.assign(filter, { excluded: new Set(values) }));
  byId("filter-range").hidden = !column.numeric;
  byId("filter-text").hidden = Boolean(column.numeric);
  list();
}
