// The controls of an edge or a node, shared by the tables and the panel beside the diagram.

import { choiceField, nameField, numberField, textField } from "../controls.js";
import { html, live } from "../lit.js";
import { draft } from "../page.js";
import { messagesAt, placeKey } from "../problems.js";
import { edgePlaces, FIGURES, nameAt, nodeNames, renameEdge, renameNode } from "./model.js";

export const timeUnit = () => draft.get(["time_unit"]) || "h";
export const rateTitle = () => `Failure rate (per ${timeUnit()})`;

/** In a table, a control's label also says whose it is. */
const labelled = (title, of) => [of ? `${title} of ${of}` : title, { bare: Boolean(of), twin: !of }];

export function edgeName(place, of) {
  const [label, options] = labelled("Name", of);
  const rename = (name) => renameEdge(place, name);
  const taken = { includes: (name) => edgePlaces().map(nameAt).includes(name) };
  return nameField([...place, "name"], label, { name: nameAt(place), taken, rename, ...options });
}

export function nodeName(place, name, of, renamed) {
  const [label, options] = labelled("Name", of);
  const rename = (to) => {
    renameNode(name, to);
    renamed?.(to);
  };
  const taken = { includes: (typed) => nodeNames().includes(typed) };
  return nameField([...place, "name"], label, { name, taken, rename, ...options });
}

export function end(place, key, of) {
  return textField([...place, key], ...labelled(key === "from" ? "From" : "To", of));
}

export function direction(place, of) {
  const [label, options] = labelled("Direction", of);
  const choices = [
    [false, "One way"],
    [true, "Both ways"],
  ];
  return choiceField([...place, "two_way"], label, choices, { ...options, fallback: false });
}

/** A part has one figure, so giving one takes the others away. `write(key, value)` stores a field. */
export function figures(place, of, write = (key, value) => draft.set([...place, key], value)) {
  const give = (key) => (value) => {
    write(key, value);
    if (value === undefined) return;
    for (const other of FIGURES) if (other !== key) write(other, undefined);
  };
  const number = (key, title) => {
    const [label, options] = labelled(title, of);
    return numberField([...place, key], label, { ...options, write: give(key) });
  };
  const isUnknown = draft.get([...place, "indeterminate"]) === true;
  const mark = () => html`<label class="line network-unknown ${isUnknown ? "on" : ""}">
      <input type="checkbox" data-place=${placeKey([...place, "indeterminate"])} .checked=${live(isUnknown)}
        @change=${({ target }) => give("indeterminate")(target.checked || undefined)}>
      Indeterminate<span class="unseen">${of ? `: ${of}` : ""}</span>
    </label>${messagesAt(place)}`;
  return {
    reliability: () => number("reliability", "Reliability"),
    rate: () => number("failure_rate", rateTitle()),
    mark,
  };
}
