// The toolbar's choice of columns, and of how rows are shown.

import { byId, element } from "./dom.js";

export function listenToViewMenus({ preferences, groups, customColumns, rearrange }) {
  byId("columns-menu").addEventListener("beforetoggle", () => listColumns(preferences));
  byId("add-column")?.addEventListener("click", () => customColumns.add());
  const switches = { grouped: byId("grouped"), pinned_scores: byId("pinned-scores") };
  const show = () => {
    for (const [name, box] of Object.entries(switches)) box.checked = preferences.values[name];
    byId("row-lines").value = preferences.values.lines;
    for (const id of ["fold-all", "unfold-all"]) byId(id).disabled = !groups.on;
  };
  for (const [name, box] of Object.entries(switches)) {
    box.addEventListener("change", () => preferences.set({ [name]: box.checked }));
  }
  byId("row-lines").addEventListener("change", ({ target }) => preferences.set({ lines: Number(target.value) }));
  byId("fold-all").addEventListener("click", () => rearrange(() => groups.foldAll(true)));
  byId("unfold-all").addEventListener("click", () => rearrange(() => groups.foldAll(false)));
  byId("reset-view").addEventListener("click", () => preferences.reset());
  preferences.addEventListener("change", show);
  show();
}

function listColumns(preferences) {
  const marks = [];
  const checkbox = (name, columns) => {
    const keys = columns.map(({ key }) => key);
    const onchange = () => {
      preferences.show(keys, box.checked);
      for (const mark of marks) mark();
    };
    const box = element("input", { type: "checkbox", onchange });
    marks.push(() => {
      const shown = columns.filter((column) => preferences.isShown(column)).length;
      Object.assign(box, { checked: shown === columns.length, indeterminate: shown > 0 && shown < columns.length });
    });
    return element("label", {}, box, element("span", {}, name));
  };
  const sets = [...Map.groupBy(preferences.all, (column) => column.set ?? "Texts")].map(([name, columns]) => {
    const legend = element("legend", {}, checkbox(name, columns));
    return element("fieldset", {}, legend, ...columns.map((column) => checkbox(column.name, [column])));
  });
  byId("column-choices").replaceChildren(...sets);
  for (const mark of marks) mark();
}
