// Keeps an unsaved draft in the browser. Each page has an entry of its own, so that tabs cannot overwrite each other.

export class Shelf {
  works = true;

  constructor(name) {
    this.prefix = `fmea-draft:${name}:`;
    this.key = `${this.prefix}${Date.now()}:${Math.random()}`;
  }

  /** Takes over the latest entry that an earlier page left. Any older one is offered at the next visit. */
  adopt() {
    return this.#guarded(() => {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
      const latest = keys.sort().at(-1);
      if (!latest) return undefined;
      const text = localStorage.getItem(latest);
      localStorage.removeItem(latest);
      localStorage.setItem(this.key, text);
      return text;
    });
  }

  put(text) {
    this.#guarded(() => {
      // Removed first, so that a full store cannot leave an outdated entry behind.
      localStorage.removeItem(this.key);
      if (text) localStorage.setItem(this.key, text);
    });
  }

  #guarded(action) {
    try {
      this.works = true;
      return action();
    } catch {
      this.works = false;
      return undefined;
    }
  }
}
