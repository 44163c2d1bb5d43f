// <study-diagram> shows a laid-out diagram, with pan and zoom by pointer and keyboard.
// Set `view` to `{ title, nodes, edges, selected, lit, movable }`: `selected` is an id, and `lit` a Set of tags.
// It fires "pick" and "activate" with an id, and, if movable, "move" with `{ id, x, y }`.

import { html, render, repeat } from "../lit.js";
import { drawEdge, drawNode, extent } from "./drawing.js";

const [MIN_SCALE, READABLE_SCALE, MAX_SCALE] = [0.02, 0.7, 3];
const [MARGIN, STEP, ZOOM, DRAG_THRESHOLD] = [16, 60, 1.25, 4];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const KEYS = "Arrow keys pan, + and − zoom, 0 fits all, Page Down and Page Up go from node to node.";

class Canvas extends HTMLElement {
  #view = { nodes: [], edges: [] };
  #camera = { x: 0, y: 0, scale: 1 }; // The point in the middle, and pixels per unit.
  #followsContent = true; // Until the user pans or zooms.
  #drag = null;
  #resizing = new ResizeObserver(() => this.#frame(true));

  connectedCallback() {
    this.#resizing.observe(this);
  }

  disconnectedCallback() {
    this.#resizing.disconnect();
  }

  set view(view) {
    const old = this.#view;
    const [before, after] = [old, view].map(({ nodes }) => nodes.find(({ id }) => id === view.selected));
    this.#view = view;
    // A new layout must not pull the selected node from under the pointer.
    if (before && after && !view.movable) {
      this.#camera.x += after.x - before.x;
      this.#camera.y += after.y - before.y;
    }
    this.#draw();
    this.#frame(old.selected !== view.selected);
  }

  /** Shows the nodes with these tags, or everything. */
  fit(tags) {
    const nodes = this.#view.nodes.filter(({ tag }) => !tags || tags.has(tag));
    this.#look(this.#fitted(extent(nodes, tags ? [] : this.#view.edges)));
  }

  #fitted({ left, right, top, bottom }) {
    const across = (this.clientWidth - 2 * MARGIN) / (right - left);
    const down = (this.clientHeight - 2 * MARGIN) / (bottom - top);
    return { x: (left + right) / 2, y: (top + bottom) / 2, scale: Math.max(MIN_SCALE, Math.min(across, down, 1.15)) };
  }

  #frame(showSelected) {
    if (!this.clientWidth) return;
    const { nodes, edges, selected } = this.#view;
    if (this.#followsContent) {
      const whole = extent(nodes, edges);
      this.#camera = this.#fitted(whole);
      if (this.#camera.scale < READABLE_SCALE / 1.5) {
        const y = whole.top + (this.clientHeight / 2 - MARGIN) / READABLE_SCALE;
        this.#camera = { x: nodes[0].x, y, scale: READABLE_SCALE };
        this.#followsContent = false;
      }
    }
    const node = showSelected && nodes.find(({ id }) => id === selected);
    if (node && !this.#isInSight(node)) {
      this.#camera = { x: node.x, y: node.y, scale: Math.max(this.#camera.scale, READABLE_SCALE) };
    }
    this.#aim();
  }

  #isInSight(node) {
    const [{ x, y, scale }, { left, right, top, bottom }] = [this.#camera, extent([node])];
    const [across, down] = [Math.max(x - left, right - x), Math.max(y - top, bottom - y)];
    return 2 * across * scale <= this.clientWidth && 2 * down * scale <= this.clientHeight;
  }

  #look(camera) {
    this.#camera = camera;
    this.#followsContent = false;
    this.#aim();
  }

  #aim() {
    const { x, y, scale } = this.#camera;
    const [width, height] = [this.clientWidth / scale, this.clientHeight / scale];
    this.querySelector("svg")?.setAttribute("viewBox", `${x - width / 2} ${y - height / 2} ${width} ${height}`);
  }

  /** The point that lies `offset` pixels from the middle stays where it is. */
  #zoom(factor, [right, down] = [0, 0]) {
    const { x, y, scale: old } = this.#camera;
    const scale = Math.min(MAX_SCALE, Math.max(MIN_SCALE, old * factor));
    this.#look({ x: x + right / old - right / scale, y: y + down / old - down / scale, scale });
  }

  #pan(right, down) {
    const { x, y, scale } = this.#camera;
    this.#look({ x: x + right / scale, y: y + down / scale, scale });
  }

  #tell(type, detail) {
    if (detail !== undefined) this.dispatchEvent(new CustomEvent(type, { detail }));
  }

  #wheel = (event) => {
    // Otherwise the wheel scrolls the page past the diagram.
    if (!event.ctrlKey && !this.contains(document.activeElement)) return;
    event.preventDefault();
    const { left, top, width, height } = this.getBoundingClientRect();
    this.#zoom(ZOOM ** (-event.deltaY / 100), [event.clientX - left - width / 2, event.clientY - top - height / 2]);
  };

  #press = (event) => {
    if (event.button) return;
    const id = event.target.closest("[data-id]")?.dataset.id;
    const node = this.#view.movable && this.#view.nodes.find((each) => each.id === id);
    this.#drag = { id, node, from: [event.clientX, event.clientY], camera: { ...this.#camera }, moved: false };
  };

  #slide = (event) => {
    if (!this.#drag || !event.buttons) return;
    const { id, node, from, camera } = this.#drag;
    const [right, down] = [event.clientX - from[0], event.clientY - from[1]];
    if (!this.#drag.moved && Math.hypot(right, down) < DRAG_THRESHOLD) return;
    this.#drag.moved = true;
    event.currentTarget.setPointerCapture(event.pointerId);
    const [dx, dy] = [right / camera.scale, down / camera.scale];
    this.#look(node ? camera : { ...camera, x: camera.x - dx, y: camera.y - dy });
    if (node) this.#tell("move", { id, x: Math.round(node.x + dx), y: Math.round(node.y + dy) });
  };

  #release = () => {
    if (this.#drag && !this.#drag.moved) this.#tell("pick", this.#drag.id);
    this.#drag = null;
  };

  #key = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { nodes, selected, movable } = this.#view;
    const at = nodes.findIndex(({ id }) => id === selected);
    const arrow = () => {
      const [right, down] = ARROWS[event.key];
      if (!(event.shiftKey && movable && at >= 0)) return this.#pan(right * STEP, down * STEP);
      this.#tell("move", { id: selected, x: nodes[at].x + right * MARGIN, y: nodes[at].y + down * MARGIN });
    };
    const act = {
      "+": () => this.#zoom(ZOOM),
      "=": () => this.#zoom(ZOOM),
      "-": () => this.#zoom(1 / ZOOM),
      0: () => this.fit(),
      PageDown: () => this.#tell("pick", nodes[(at + 1) % nodes.length]?.id),
      PageUp: () => this.#tell("pick", nodes.at(Math.max(at, 0) - 1)?.id),
      Enter: () => this.#tell("activate", selected),
    }[event.key];
    if (!act && !ARROWS[event.key]) return;
    event.preventDefault();
    (act ?? arrow)();
  };

  #draw() {
    const { title, nodes, edges, selected, lit, movable } = this.#view;
    const state = ({ id, tag }) => `${id && id === selected ? "selected" : ""} ${lit?.has(tag) ? "lit" : ""}`;
    const keys = movable ? `${KEYS} Shift and an arrow key moves the node.` : KEYS;
    const chosen = nodes.find(({ id }) => id === selected);
    // By id, so that a layout which arrives in mid-click cannot turn the element under the pointer into another node.
    const drawnNodes = repeat(
      nodes,
      ({ id }) => id,
      (node) => drawNode(node, state(node)),
    );
    render(
      html`<svg tabindex="0" role="application" aria-roledescription="diagram" aria-label="${title}. ${keys}"
          @keydown=${this.#key} @wheel=${{ handleEvent: this.#wheel, passive: false }} @pointerdown=${this.#press}
          @pointermove=${this.#slide} @pointerup=${this.#release}
          @dblclick=${({ target }) => this.#tell("activate", target.closest("[data-id]")?.dataset.id)}>
          <g aria-hidden="true">
            ${edges.map((edge) => drawEdge(edge, state(edge)))}${drawnNodes}
          </g>
        </svg>
        <div class="diagram-tools" title=${keys}>
          <button type="button" aria-label="Zoom in" @click=${() => this.#zoom(ZOOM)}>+</button>
          <button type="button" aria-label="Zoom out" @click=${() => this.#zoom(1 / ZOOM)}>−</button>
          <button type="button" @click=${() => this.fit()}>Fit</button>
        </div>
        <p class="unseen" aria-live="polite">${chosen ? `${chosen.title || chosen.mark} ${chosen.note ?? ""}` : ""}</p>`,
      this,
    );
  }
}

customElements.define("study-diagram", Canvas);
