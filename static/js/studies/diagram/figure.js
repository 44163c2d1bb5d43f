// <diagram-figure> shows a diagram that the server laid out, given as `diagram` or as a JSON script inside it.

import { html, nothing, render } from "../lit.js";
import "./canvas.js";

class Figure extends HTMLElement {
  #diagram;
  #selected;
  #chosen = -1;

  connectedCallback() {
    const source = this.querySelector("script");
    if (source) this.diagram = JSON.parse(source.textContent);
  }

  set diagram(diagram) {
    if (diagram === this.#diagram) return;
    this.#diagram = diagram;
    this.#draw();
  }

  #draw() {
    const { title, caption, highlights } = this.#diagram;
    const light = ({ target }) => {
      this.#chosen = target.selectedIndex - 1;
      this.#draw();
    };
    const pick = ({ detail }) => {
      this.#selected = detail;
      this.#draw();
    };
    const menu = html`<label class="line">Light up
      <select @change=${light}><option>Nothing</option>${highlights.map(([label]) => html`<option>${label}</option>`)}</select>
    </label>`;
    const view = { ...this.#diagram, selected: this.#selected, lit: new Set(highlights[this.#chosen]?.[1]) };
    render(
      html`<figure class="card">
        <div class="line apart"><h3>${title}</h3>${highlights.length ? menu : nothing}</div>
        <study-diagram .view=${view} @pick=${pick}></study-diagram>
        <figcaption class="help">${caption}</figcaption>
      </figure>`,
      this,
    );
  }
}

customElements.define("diagram-figure", Figure);
