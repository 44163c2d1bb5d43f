// Adding, renaming and removing the worksheet's own columns.

import { request } from "../requests.js";
import { settled } from "./leaving.js";
import { ask } from "./menus.js";

export class CustomColumns {
  constructor(parts) {
    this.parts = parts;
  }

  add() {
    ask({ title: "Add a column", label: "Name", button: "Add" }, async (name) => {
      await this.#send({ new: name });
      const { selection } = this.parts;
      selection.goTo(selection.active.row?.key, `custom:${name}`);
    });
  }

  rename(column) {
    ask({ title: "Rename the column", label: "Name", value: column.name, button: "Rename" }, async (name) => {
      await this.#send({ old: column.name, new: name });
      this.parts.preferences.rename(column.key, `custom:${name}`);
    });
  }

  remove(column) {
    this.#send({ old: column.name }).catch((error) => this.parts.tell(error.message));
  }

  // Edits that are on their way name the column as it was.
  async #send(change) {
    const { outbox } = this.parts.sheet;
    await settled(outbox);
    await request("POST", `${outbox.url}columns/`, change);
    await outbox.sync();
  }
}
