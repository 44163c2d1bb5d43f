import { openColumnMenu } from "./column-menu.js";
import { byId } from "./dom.js";
import { showAt } from "./menus.js";

export function listenToMouse(parts) {
  listenToCells(parts);
  listenToHeaders(parts);
}

function listenToCells({ view, selection, editor, commands }) {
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
    const folds = event.target.matches(".fold");
    // Not "dblclick", which is lost when a save redraws the cell between the two clicks.
    if (!folds && (event.detail !== 2 || event.shiftKey)) return;
    dragging = null;
    if (folds) commands.fold();
    else if (view.columns[cell.column].editable) editor.edit();
    else commands.open();
  });

  view.container.addEventListener("mousemove", (event) => {
    const cell = dragging && (event.movementX || event.movementY) && view.cellOf(event.target);
    if (!cell || editor.open) return;
    if (dragging === "rows") selection.selectRows(selection.row, cell.row);
    else selection.extendTo(cell.row, cell.column);
  });

  view.container.addEventListener("contextmenu", (event) => {
    const cell = view.cellOf(event.target);
    if (!cell || !byId("rows-menu") || event.target.closest("a")) return;
    editor.commit();
    editor.focus();
    const { top, bottom } = selection.range;
    if (cell.row < top || cell.row > bottom) selection.moveTo(cell.row, cell.column);
    asContextMenu(event, () => showAt(byId("rows-menu"), event.clientX, event.clientY));
  });

  // SlickGrid would take the focus from the editor.
  const keepFromGrid = (event) => view.cellOf(event.target) && event.stopPropagation();
  view.container.addEventListener("click", keepFromGrid, { capture: true });
  view.container.addEventListener("focusin", () => editor.focus());

  window.addEventListener("mouseup", () => {
    dragging = null;
  });
}

// Some systems ask for the menu while the button is still down, and its release would dismiss a pop-up.
function asContextMenu(event, show) {
  event.preventDefault();
  if (event.buttons) window.addEventListener("mouseup", () => setTimeout(show), { once: true });
  else show();
}

function listenToHeaders(parts) {
  const { view, preferences, arrangement, rearrange } = parts;
  const indexOf = ({ target }) => (target.matches?.(".slick-resizable-handle") ? -1 : view.headerOf(target));
  const markTarget = (index) => {
    for (const at of view.columns.keys()) view.grid.getHeaderColumn(at).classList.toggle("drop-target", at === index);
  };
  let pressed = -1;
  let resizing = false;
  const canDrop = (index) => index !== pressed && preferences.canMove(view.columns[pressed], view.columns[index]);

  view.container.addEventListener(
    "mousedown",
    (event) => {
      pressed = event.button === 0 ? indexOf(event) : -1;
      resizing = event.target.matches(".slick-resizable-handle");
    },
    { capture: true },
  );
  view.container.addEventListener("mousemove", (event) => {
    if (pressed >= 0) markTarget(canDrop(indexOf(event)) ? indexOf(event) : -1);
  });
  window.addEventListener("mouseup", (event) => {
    if (pressed < 0) return;
    const index = indexOf(event);
    markTarget(-1);
    if (canDrop(index)) preferences.move(view.columns[pressed], view.columns[index]);
    pressed = -1;
  });
  view.container.addEventListener("click", (event) => {
    const index = indexOf(event);
    if (event.target.matches(".column-opener")) openColumnMenu(parts, index);
    else if (index >= 0 && !resizing) rearrange(() => arrangement.toggleSort(view.columns[index]));
  });
  view.container.addEventListener("contextmenu", (event) => {
    const index = indexOf(event);
    if (index > 0) asContextMenu(event, () => openColumnMenu(parts, index));
  });
}
