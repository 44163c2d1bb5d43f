export function listenToMouse({ view, selection, editor, commands }) {
  let dragging = null;

  view.container.addEventListener("mousedown", (event) => {
    const cell = view.cellOf(event.target);
    // The focus stays in the editor, also when a scroll bar or a header is used.
    event.preventDefault();
    if (event.button !== 0 || event.target.closest("a")) return;
    if (cell) editor.commit();
    editor.focus();
    if (!cell) return;
    dragging = cell.column === 0 ? "rows" : "cells";
    if (dragging === "rows") selection.selectRows(event.shiftKey ? selection.row : cell.row, cell.row);
    else if (event.shiftKey) selection.extendTo(cell.row, cell.column);
    else selection.moveTo(cell.row, cell.column);
    // Not "dblclick", which is lost when a save redraws the cell between the two clicks.
    if (event.detail !== 2 || event.shiftKey) return;
    dragging = null;
    if (view.columns[cell.column].editable) editor.edit();
    else commands.openRow();
  });

  view.container.addEventListener("mousemove", (event) => {
    const cell = dragging && (event.movementX || event.movementY) && view.cellOf(event.target);
    if (!cell || editor.open) return;
    if (dragging === "rows") selection.selectRows(selection.row, cell.row);
    else selection.extendTo(cell.row, cell.column);
  });

  // SlickGrid would take the focus from the editor.
  const keepFromGrid = (event) => view.cellOf(event.target) && event.stopPropagation();
  view.container.addEventListener("click", keepFromGrid, { capture: true });
  view.container.addEventListener("focusin", () => editor.focus());

  window.addEventListener("mouseup", () => {
    dragging = null;
  });
}
