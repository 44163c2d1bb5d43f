// Excel's keys, and the clipboard.

import { openColumnMenu } from "./column-menu.js";
import { byId } from "./dom.js";

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const MODIFIERS = ["Shift", "Control", "Alt", "Meta"];
const COMPOSING = 229; // Safari reports the Enter that ends a composition only by this code.

export function listenToKeys(parts) {
  const { editor, commands } = parts;
  let escaped = false;
  editor.input.addEventListener("keydown", (event) => {
    if (event.isComposing || event.keyCode === COMPOSING || MODIFIERS.includes(event.key)) return;
    const leaving = escaped && event.key === "Tab";
    escaped = event.key === "Escape" && !editor.open;
    if (leaving) return;
    const action = editor.open ? whileEditing(event, parts) : (movement(event, parts) ?? command(event, parts));
    if (action && action() !== false) event.preventDefault();
  });
  editor.input.addEventListener("blur", () => {
    escaped = false;
  });

  const onClipboard = (type, handle) =>
    editor.input.addEventListener(type, (event) => {
      if (editor.open) return;
      event.preventDefault();
      handle(event.clipboardData);
    });
  onClipboard("copy", (data) => data.setData("text/plain", commands.copied()));
  onClipboard("cut", (data) => {
    data.setData("text/plain", commands.copied());
    commands.clear();
  });
  onClipboard("paste", (data) => data.types.includes("text/plain") && commands.paste(data.getData("text/plain")));
}

function whileEditing({ key, altKey, shiftKey }, { editor, selection }) {
  const direction = shiftKey ? -1 : 1;
  const leave = (move) => () => {
    editor.commit();
    return move();
  };
  if (key === "Escape") return () => editor.cancel();
  if (key === "Enter") return altKey ? () => editor.breakLine() : leave(() => selection.enter(direction));
  if (key === "Tab") return leave(() => selection.tab(direction));
  if (key === "F2") return () => Object.assign(editor.open, { caretKeys: !editor.open.caretKeys });
  if (!ARROWS[key]) return undefined;
  const [down, right] = ARROWS[key];
  if (down && editor.arrowsPick) return () => editor.suggestions.move(down);
  if (editor.open.caretKeys || shiftKey) return undefined;
  return leave(() => selection.moveTo(selection.row + down, selection.column + right));
}

function movement({ key, altKey, shiftKey, ctrlKey, metaKey }, { selection, view }) {
  const far = ctrlKey || metaKey;
  const steps = {
    ...ARROWS,
    PageUp: [-view.rowsPerPage, 0],
    PageDown: [view.rowsPerPage, 0],
    Home: [far ? -1 : 0, -Infinity],
    End: [far ? 1 : 0, Infinity],
  };
  if (altKey || !steps[key]) return undefined;
  const [down, right] = steps[key].map((step) => (far && step ? step * Infinity : step));
  if (shiftKey) return () => selection.extendTo(selection.corner.row + down, selection.corner.column + right);
  return () => selection.moveTo(selection.row + down, selection.column + right);
}

function command({ key, altKey, shiftKey, ctrlKey, metaKey }, parts) {
  const { editor, selection, commands } = parts;
  const { column } = selection.active;
  if (altKey) {
    return {
      ArrowDown: () => (shiftKey ? commands.moveDown() : openColumnMenu(parts, selection.column)),
      ArrowUp: () => (shiftKey ? commands.moveUp() : commands.fold()),
    }[key];
  }
  if (shiftKey && key === " ") return () => selection.selectRows(selection.row, selection.corner.row);
  if (ctrlKey || metaKey) {
    return {
      a: () => selection.selectRows(0, Infinity),
      z: () => (shiftKey ? commands.redo() : commands.undo()),
      y: () => commands.redo(),
      " ": () => selection.selectColumns(),
      d: () => commands.fillDown(),
      f: () => commands.find(),
      h: () => commands.find(),
      enter: () => (shiftKey ? commands.duplicateRows() : commands.insertRows()),
      delete: () => commands.deleteRows(),
      backspace: () => commands.deleteRows(),
    }[key.toLowerCase()];
  }
  return {
    Tab: () => selection.tab(shiftKey ? -1 : 1),
    Enter: () => (column.editable ? editor.edit() : commands.open()),
    F1: () => byId("grid-keys").togglePopover() || true,
    F2: () => editor.edit(),
    Delete: () => commands.clear(),
    Backspace: () => editor.edit(""),
  }[key];
}
