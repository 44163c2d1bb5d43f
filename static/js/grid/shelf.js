// Keeps a page's unsaved work in the browser. Each page has an entry of its own, so that tabs cannot overwrite each other.

export function newKey() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return `n${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

export class Shelf {
  works = true;

  constructor(name) {
    this.prefix = `fmea-unsaved:${name}:`;
    this.key = `${this.prefix}${Date.now()}:${newKey()}`;
  }

  /** Takes over what earlier pages left. If one is still open, both send it, which the server allows for. */
  adopt() {
    const work = { steps: [], held: [] };
    this.#guarded(() => {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
      for (const key of keys.sort()) {
        const { steps, held } = JSON.parse(localStorage.getItem(key));
        work.steps = work.steps.concat(steps);
        work.held = work.held.concat(held);
        localStorage.removeItem(key);
      }
    });
    this.put(work);
    return work;
  }

  put(work) {
    this.#guarded(() => {
      // Removed first, so that a full store cannot leave an outdated entry behind.
      localStorage.removeItem(this.key);
      if (work.steps.length || work.held.length) localStorage.setItem(this.key, JSON.stringify(work));
    });
  }

  #guarded(action) {
    try {
      action();
      this.works = true;
    } catch {
      this.works = false;
    }
  }
}
