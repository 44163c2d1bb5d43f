// The pop-ups of the toolbar and the headers, and the dialogue that asks for one value.

import { byId } from "./dom.js";

/** Shows a pop-up with its corner at a point, as far as the window allows. */
export function showAt(menu, left, top) {
  menu.showPopover();
  const { offsetWidth: width, offsetHeight: height } = menu;
  menu.style.left = `${Math.max(0, Math.min(left, innerWidth - width - 8))}px`;
  menu.style.top = `${Math.max(0, Math.min(top, innerHeight - height - 8))}px`;
  stops(menu)[0]?.focus();
}

const stops = (menu) =>
  [...menu.querySelectorAll("button, input, select")].filter((stop) => !stop.disabled && stop.offsetParent);

export function listenToMenus({ editor }) {
  for (const menu of document.querySelectorAll(".grid-menu")) {
    const opener = document.querySelector(`[popovertarget="${menu.id}"]`);
    opener?.addEventListener("click", (event) => {
      if (menu.matches(":popover-open")) return;
      event.preventDefault();
      const { left, bottom } = opener.getBoundingClientRect();
      showAt(menu, left, bottom + 2);
    });
    menu.addEventListener("keydown", (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step || event.target.matches("select, [type=number]") || event.isComposing) return;
      event.preventDefault();
      const all = stops(menu);
      all.at((all.indexOf(event.target) + step) % all.length).focus();
    });
  }
  for (const dialog of document.querySelectorAll(".grid-dialog"))
    dialog.addEventListener("close", () => editor.focus());
}

/** Stays open and shows the refusal if `submit` throws. */
export function ask({ title, label, value = "", button }, submit) {
  const [dialog, input, refusal] = ["ask", "ask-value", "ask-refusal"].map(byId);
  byId("ask-title").textContent = title;
  byId("ask-label").textContent = label;
  byId("ask-submit").textContent = button;
  refusal.textContent = "";
  input.value = value;
  byId("ask-cancel").onclick = () => dialog.close();
  input.form.onsubmit = async (event) => {
    event.preventDefault();
    try {
      await submit(input.value.trim());
      dialog.close();
    } catch (error) {
      refusal.textContent = error instanceof TypeError ? "The server cannot be reached." : error.message;
    }
  };
  dialog.showModal();
  input.select();
}
