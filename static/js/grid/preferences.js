// How this person likes to see this worksheet. The server remembers it.

import { request } from "../requests.js";
import { byId } from "./dom.js";

const DEFAULTS = { order: [], widths: {}, shown: {}, frozen: null, pinned_scores: true, lines: 2, grouped: false };
const LEAST_WIDTH = 36;
const MOST_WIDTH = 1000;

/** Fires "change", and "message" with words for the user. */
export class Preferences extends EventTarget {
  values = JSON.parse(byId("grid-preferences").textContent);
  /** Every column in this person's order, hidden or not. */
  all = [];
  #sent = Promise.resolve();

  constructor(url) {
    super();
    this.url = `${url}preferences/`;
  }

  set(changes) {
    this.values = { ...this.values, ...changes };
    this.dispatchEvent(new Event("change"));
    const detail = "This view could not be stored, so it lasts only until you leave the page.";
    this.#sent = this.#sent
      .then(() => request("PUT", this.url, this.values, { keepalive: true }))
      .catch(() => this.dispatchEvent(new CustomEvent("message", { detail })));
  }

  reset() {
    this.set(DEFAULTS);
  }

  /** A column that has `used` is hidden until it is wanted or used. */
  isShown(column) {
    return this.values.shown[column.key] ?? column.used?.() ?? true;
  }

  show(keys, shown) {
    this.set({ shown: { ...this.values.shown, ...Object.fromEntries(keys.map((key) => [key, shown])) } });
  }

  resize(key, width) {
    const allowed = Math.round(Math.max(LEAST_WIDTH, Math.min(width, MOST_WIDTH)));
    this.set({ widths: { ...this.values.widths, [key]: allowed } });
  }

  /** The ratings and scores keep together at the right while they are pinned there. */
  canMove(column, target) {
    const edge = ({ pin }) => this.values.pinned_scores && pin === "right";
    return Boolean(target) && ![column.key, target.key].includes("number") && edge(column) === edge(target);
  }

  move(column, target) {
    const order = this.all.map(({ key }) => key);
    const to = order.indexOf(target.key);
    order.splice(to, 0, ...order.splice(order.indexOf(column.key), 1));
    this.set({ order });
  }

  rename(oldKey, newKey) {
    const renamed = (key) => (key === oldKey ? newKey : key);
    const rekeyed = (object) => Object.fromEntries(Object.entries(object).map(([key, value]) => [renamed(key), value]));
    const { order, widths, shown, frozen } = this.values;
    this.set({ order: order.map(renamed), widths: rekeyed(widths), shown: rekeyed(shown), frozen: renamed(frozen) });
  }

  /** The columns to draw. The first is the row numbers. */
  arrange([number, ...columns]) {
    const { order, widths, frozen, pinned_scores: pinned } = this.values;
    // A column that is newer than the order follows its usual neighbour.
    let place = -1;
    const places = new Map();
    for (const { key } of columns) {
      place = order.includes(key) ? order.indexOf(key) : place;
      places.set(key, place);
    }
    const side = (column) => Number(pinned && column.pin === "right");
    this.all = columns.toSorted((a, b) => side(a) - side(b) || places.get(a.key) - places.get(b.key));
    const lastFrozen = this.all.findIndex(({ key }) => key === frozen);
    const placed = this.all.map((column, index) => {
      const left = index <= lastFrozen ? "left" : undefined;
      return { ...column, width: widths[column.key] ?? column.width, pin: side(column) ? "right" : left };
    });
    const shown = placed.filter((column) => this.isShown(column));
    return [number, ...(shown.length ? shown : placed.slice(0, 1))];
  }
}
