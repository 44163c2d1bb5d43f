// The row page's rating boxes: the steps to pick from, and the name and criteria of what is entered.

import { byId } from "../grid/dom.js";
import { Suggestions } from "../grid/suggestions.js";
import { Steps } from "./steps.js";

const note = byId("step-note");

function offerSteps(scale) {
  const suggestions = new Suggestions(null, pick);
  const hide = () => suggestions.input && suggestions.hide();

  function pick() {
    suggestions.input.value = suggestions.chosen;
    suggestions.input.dispatchEvent(new Event("input", { bubbles: true }));
    hide();
  }

  for (const box of document.querySelectorAll(".part-rating")) {
    const steps = new Steps(scale, box.dataset.factor ?? box.name.split("-")[1]);
    const describe = () => {
      box.title = steps.describe(box.value);
      note.textContent = `${box.ariaLabel}: ${box.title}`;
    };
    const offer = (whole) => {
      suggestions.input = box;
      steps.offer(suggestions, box.value, whole);
    };
    box.title = steps.describe(box.value);
    box.addEventListener("focus", describe);
    box.addEventListener("click", () => offer(true));
    box.addEventListener("blur", hide);
    box.addEventListener("input", () => {
      describe();
      offer(false);
    });
    box.addEventListener("keydown", (event) => {
      const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      const picks = ["Enter", "Tab"].includes(event.key) && suggestions.chosen && suggestions.chosen !== box.value;
      if (direction || (picks && event.key === "Enter")) event.preventDefault();
      if (picks) pick();
      else if (event.key === "Escape") hide();
      else if (direction && suggestions.shown) suggestions.move(direction);
      else if (direction) offer(true);
    });
  }
  addEventListener("scroll", hide);
}

if (note) offerSteps(JSON.parse(byId("scale").textContent));
