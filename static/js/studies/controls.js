// Controls bound to a place in the draft. Each shows the problems of that place, and takes these options:
// `help`, `placeholder`, `bare` (the label is for screen readers only, as in a table), `quiet` (the caller shows the
// problems), `write` (in place of storing the value) and `twin` (the page has another control for the place).

import { isBlank, numberOrText } from "./document.js";
import { html, live, nothing } from "./lit.js";
import { draft, editable, redraw } from "./page.js";
import { isMistake, messages, placeKey, problemsAt } from "./problems.js";

// What is in the focused box. "1e-" and "2.0" must stay as they are typed, whatever the document makes of them.
let typing = null;
let refusedName = null;

export function forgetTyping() {
  typing = null;
  redraw();
}

/** Whether a name is half typed: the browser's own undo then applies. */
export function isTypingName() {
  return Boolean(typing?.isName);
}

function field(place, label, options, control, problems = problemsAt(place, options)) {
  const key = placeKey(place);
  const id = `${options.twin ? "twin" : "field"}-${encodeURIComponent(key)}`;
  const invalid = problems.some(isMistake);
  return html`<div class="field">
    <label for=${id} class=${options.bare ? "unseen" : ""}>${label}</label>
    ${control({ id, key, invalid, notes: `${id}-help ${id}-problems` })}
    ${options.help ? html`<p class="help" id="${id}-help">${options.help}</p>` : nothing}
    ${options.quiet ? nothing : messages(problems, `${id}-problems`)}
  </div>`;
}

function store(place, options, value) {
  if (options.write) options.write(value);
  else draft.set(place, value);
}

function box(text, { placeholder, commit }, onInput) {
  return ({ id, key, invalid, notes }) => {
    const input = ({ target }) => {
      typing = { key, text: target.value, isName: Boolean(commit) };
      onInput?.(target.value);
    };
    return html`<input id=${id} data-place=${key} aria-invalid=${invalid} aria-describedby=${notes} autocomplete="off"
      placeholder=${placeholder ?? nothing} .value=${live(typing?.key === key ? typing.text : text)}
      @input=${input} @change=${commit ?? nothing} @blur=${forgetTyping}>`;
  };
}

export function textField(place, label, options = {}) {
  const text = String(draft.get(place) ?? options.fallback ?? "");
  const control = box(text, options, (typed) => store(place, options, typed));
  return field(place, label, options, control);
}

export function longTextField(place, label, options = {}) {
  const control = ({ id, key, invalid, notes }) =>
    html`<textarea id=${id} data-place=${key} aria-invalid=${invalid} aria-describedby=${notes} rows="2"
      .value=${live(String(draft.get(place) ?? ""))}
      @input=${({ target }) => store(place, options, target.value || undefined)}></textarea>`;
  return field(place, label, options, control);
}

export function numberField(place, label, options = {}) {
  const value = draft.get(place);
  const read = (text) => store(place, options, text.trim() ? numberOrText(text) : undefined);
  // Marked without the server, which may be out of reach.
  const notANumber = [{ place, message: "Give a number such as 1500, 0.25 or 2e-5, with no unit, comma or space." }];
  const problems = typeof value === "string" ? notANumber : undefined;
  return field(place, label, options, box(String(value ?? ""), options, read), problems);
}

/** Numbers apart by spaces, semicolons or a comma and a space. */
export function numbersField(place, label, options = {}) {
  const entries = (text) => text.split(/,?\s+|;|,$/).filter(Boolean);
  const read = (text) => store(place, options, entries(text).map(numberOrText));
  return field(place, label, { ...options, nested: true }, box(draft.list(place).join(", "), options, read));
}

/** A name that others refer to. It changes when the box is left, so that a half-typed one captures no references. */
export function nameField(place, label, { name, taken, rename, ...options }) {
  const key = placeKey(place);
  const commit = ({ target }) => {
    const typed = target.value.trim();
    const reason = typed ? `The name "${typed}" is taken` : "A name may not be blank";
    const refused = typed !== name && (!typed || taken.includes(typed));
    refusedName = refused ? { key, document: draft.document, message: `${reason}, so this stays "${name}".` } : null;
    if (!refused && typed !== name) rename(typed);
    forgetTyping();
  };
  const isRefused = refusedName?.key === key && refusedName.document === draft.document;
  const problems = isRefused ? [{ place, message: refusedName.message }] : undefined;
  const shown = { ...options, quiet: options.quiet && !isRefused };
  return field(place, label, shown, box(String(name ?? ""), { commit }), problems);
}

/** The name of an object's key. `renamed(from, to)` mends the references to it. */
export function keyField(place, label, { reserved = [], renamed, ...options }) {
  const name = place.at(-1);
  const rename = (to) => {
    draft.renameKey(place, to);
    renamed(name, to);
  };
  return nameField(place, label, { name, taken: [...draft.keys(place.slice(0, -1)), ...reserved], rename, ...options });
}

/** A bare menu of [value, text] pairs. A value that is not among them is shown as such, never swapped for one that is. */
export function menu(label, choices, value, choose, { id, key, invalid, notes } = {}) {
  const stray = [value, isBlank(value) ? "Choose…" : `${value} (not known)`];
  const all = choices.some(([each]) => each === value) ? choices : [stray, ...choices];
  return html`<select id=${id ?? nothing} aria-label=${id ? nothing : label} data-place=${key ?? nothing}
    aria-invalid=${invalid ?? nothing} aria-describedby=${notes ?? nothing}
    @change=${({ target }) => choose(all[target.selectedIndex][0])}>
    ${all.map(([each, text]) => html`<option .selected=${live(each === value)}>${text}</option>`)}
  </select>`;
}

/** `fallback` is what the format assumes where the document is silent. */
export function choiceField(place, label, choices, options = {}) {
  const value = draft.get(place) ?? options.fallback;
  const choose = (chosen) => store(place, options, chosen);
  return field(place, label, options, (marks) => menu(label, choices, value, choose, marks));
}

export function asChoices(names) {
  return names.map((name) => [name, name]);
}

/** A button that changes the draft. Viewers do not get it. */
export function action(text, run, { label, disabled = false, style = "" } = {}) {
  if (!editable) return nothing;
  return html`<button class=${style} aria-label=${label ?? nothing} title=${label ?? nothing} ?disabled=${disabled}
    @click=${run}>${text}</button>`;
}

export function removeButton(what, remove) {
  return action("✕", remove, { label: `Remove ${what}`, style: "quiet" });
}

export function moveUpButton(what, place, isFirst) {
  return action("↑", () => draft.moveUp(place), { label: `Move ${what} up`, style: "quiet", disabled: isFirst });
}

export function withUnit(label, unit) {
  return unit ? `${label} (${unit})` : label;
}

/** A titled card for the part of the document at `place`, if there is one part. */
export function card(title, content, { place, tools = nothing } = {}) {
  return html`<section class="card" aria-label=${title} data-place=${place ? placeKey(place) : nothing}>
    <div class="line apart"><h3>${title}</h3><div class="line">${tools}</div></div>
    ${content}
  </section>`;
}
