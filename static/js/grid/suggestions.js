// The list under the editor. Nothing is taken from it unless it is chosen, so new names can be typed freely.

import { byId, element } from "./dom.js";

const MOST_SHOWN = 8;

export class Suggestions {
  #list = byId("suggestions");
  #texts = [];
  #index = -1;

  constructor(input, onPick) {
    this.input = input;
    this.#list.addEventListener("mousedown", (event) => {
      event.preventDefault();
      this.#index = [...this.#list.children].indexOf(event.target);
      if (this.chosen) onPick();
    });
  }

  get shown() {
    return this.#texts.length > 0;
  }

  get chosen() {
    return this.#texts[this.#index];
  }

  offer(known) {
    const words = this.input.value.toLowerCase().split(/[\s>›]+/);
    const fits = (text) => text !== this.input.value && words.every((word) => text.toLowerCase().includes(word));
    this.#show(known.filter(fits).slice(0, MOST_SHOWN), -1);
    const { left, top, bottom } = this.input.getBoundingClientRect();
    const height = this.#list.offsetHeight;
    Object.assign(this.#list.style, {
      left: `${left}px`,
      top: `${bottom + height > innerHeight ? top - height : bottom}px`,
    });
  }

  move(direction) {
    this.#show(this.#texts, Math.max(-1, Math.min(this.#index + direction, this.#texts.length - 1)));
  }

  hide() {
    this.#show([], -1);
  }

  #show(texts, index) {
    this.#texts = texts;
    this.#index = index;
    const option = (text, at) => element("li", { role: "option", ariaSelected: String(at === index) }, text);
    this.#list.replaceChildren(...texts.map(option));
    this.#list.hidden = !texts.length;
    this.input.ariaActiveDescendantElement = this.#list.children[index] ?? null;
  }
}
