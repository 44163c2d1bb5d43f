// The list under the editor. Nothing is taken from it unless it is chosen, so new names can be typed freely.

import { byId, element } from "./dom.js";

const MOST_SHOWN = 8;

/** An option has the `text` to enter, and may have a `label` and a `detail` to show in its place. */
export class Suggestions {
  #list = byId("suggestions");
  #options = [];
  #index = -1;

  constructor(input, onPick) {
    this.input = input;
    this.#list.addEventListener("mousedown", (event) => {
      event.preventDefault();
      this.#index = [...this.#list.children].indexOf(event.target.closest("li"));
      if (this.chosen) onPick();
    });
  }

  get shown() {
    return this.#options.length > 0;
  }

  get chosen() {
    return this.#options[this.#index]?.text;
  }

  offer(known) {
    const words = this.input.value.toLowerCase().split(/[\s>›]+/);
    const fits = (text) => text !== this.input.value && words.every((word) => text.toLowerCase().includes(word));
    const texts = [];
    for (const text of known) if (fits(text) && texts.push(text) === MOST_SHOWN) break;
    this.list(texts.map((text) => ({ text })));
  }

  list(options, index = -1) {
    this.#show(options, index);
    const { left, top, bottom } = this.input.getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height } = this.#list;
    Object.assign(this.#list.style, {
      left: `${Math.max(0, Math.min(left, document.documentElement.clientWidth - width))}px`,
      top: `${bottom + height > innerHeight ? top - height : bottom}px`,
    });
  }

  move(direction) {
    this.#show(this.#options, Math.max(-1, Math.min(this.#index + direction, this.#options.length - 1)));
  }

  hide() {
    this.#show([], -1);
  }

  #show(options, index) {
    this.#options = options;
    this.#index = index;
    const item = ({ text, label = text, detail }, at) => {
      const parts = [element("span", {}, label), ...(detail === undefined ? [] : [element("small", {}, detail)])];
      return element("li", { role: "option", ariaSelected: String(at === index) }, ...parts);
    };
    this.#list.replaceChildren(...options.map(item));
    this.#list.hidden = !options.length;
    this.#list.children[index]?.scrollIntoView({ block: "nearest" });
    this.input.ariaActiveDescendantElement = this.#list.children[index] ?? null;
  }
}
