// Rules, picked from menus.

import { action, asChoices, choiceField, menu, numberField, removeButton } from "../controls.js";
import { record } from "../document.js";
import { html, nothing } from "../lit.js";
import { draft } from "../page.js";
import { messagesAt, placeKey } from "../problems.js";
import { isJoin, isNegated, JOINS, termPlace } from "./conditions.js";

const VERBS = [
  [false, "is"],
  [true, "is not"],
];

/**
 * `vocabulary` is `{ inputs, output }`, as for `ruleSentence`, and may add a `footer(rule)`.
 * An output that is not a word brings its own `editor(place)`.
 */
export function rulesEditor(place, vocabulary) {
  const { inputs } = vocabulary;
  const addRule = () => draft.append(place, record(inputs.size ? { if: newCondition(inputs) } : {}));
  return html`<div class="stack" data-place=${placeKey(place)}>
    ${draft.places(place).map((rule) => ruleEditor(rule, vocabulary))}
    ${messagesAt(place)}
    <div class="line">${action("Add a rule", addRule)}</div>
  </div>`;
}

function newCondition(inputs) {
  return new Map([[inputs.keys().next().value, null]]);
}

function ruleEditor(place, { inputs, output, footer }) {
  const name = `Rule ${place.at(-1) + 1}`;
  const condition = [...place, "if"];
  return html`<div class="rule" role="group" aria-label=${name} data-place=${placeKey(place)}>
    ${conditionEditor(condition, inputs, "If")}
    <div class="clause">
      ${draft.keys(condition).length ? html`<span class="keyword">then</span>` : nothing}<span>${output.label} is</span>
      ${output.editor?.([...place, "then"]) ?? choiceField([...place, "then"], "Conclusion", asChoices(output.terms), { bare: true, quiet: true })}
      <span class="weight">${numberField([...place, "weight"], "weight", { placeholder: "1", quiet: true })}</span>
      ${removeButton(name.toLowerCase(), () => draft.remove(place))}
    </div>
    ${footer?.(place)}${messagesAt(place, { nested: true })}
  </div>`;
}

function conditionEditor(place, inputs, firstWord) {
  const used = draft.keys(place);
  const [input, join] = [inputs, JOINS].map((all) => [...all.keys()].find((name) => !used.includes(name)));
  const addClause = () => draft.set([...place, input], null);
  const addJoin = () => draft.set([...place, join], [newCondition(inputs), newCondition(inputs)]);
  const style = "quiet as-link";
  const adders = html`<span class="adders">
    ${input === undefined ? nothing : action("+ and", addClause, { style, label: "Add a condition with AND" })}
    ${inputs.size && join ? action("+ group", addJoin, { style, label: "Add a group of conditions" }) : nothing}
  </span>`;
  if (!used.length) {
    const remove = isInGroup(place) ? removeButton("this condition", () => removeCondition(place)) : nothing;
    return html`<div class="clause"><span>In every case</span>${remove}${adders}</div>`;
  }
  return draft.places(place).map((entry, index) => {
    const keyword = html`<span class="keyword">${index ? "and" : firstWord}</span>`;
    const tools = html`${removeButton("this condition", () => removeCondition(entry))}
      ${index === used.length - 1 ? adders : nothing}`;
    if (isJoin(entry)) return joinEditor(entry, inputs, keyword, tools);
    return html`<div class="clause">${keyword}${clauseMenus(entry, inputs)}${tools}</div>`;
  });
}

function isInGroup(condition) {
  return typeof condition.at(-1) === "number";
}

/** An emptied part or group goes too: left in place it would always hold, and the rule with it. */
function removeCondition(place) {
  const outer = place.slice(0, -1);
  const goesToo = draft.places(outer).length === 1 && (isInGroup(place) || isInGroup(outer));
  if (goesToo) removeCondition(outer);
  else draft.remove(place);
}

/** An object holds each key once, so a menu offers only those that its neighbours leave free. */
function freeChoices(entry, choices) {
  const used = draft.keys(entry.slice(0, -1));
  return choices.filter(([name]) => name === entry.at(-1) || !used.includes(name));
}

function clauseMenus(place, inputs) {
  const name = place.at(-1);
  const term = draft.get(termPlace(place)) ?? null;
  const labels = [...inputs].map(([each, { label }]) => [each, label]);
  const setInput = (chosen) => {
    draft.set(termPlace(place), null);
    draft.renameKey(place, chosen);
  };
  const setVerb = (negated) => draft.set(place, negated ? record({ not: term }) : term);
  return html`${menu("Input", freeChoices(place, labels), name, setInput)}
    ${menu("Is or is not", VERBS, isNegated(place), setVerb)}
    ${choiceField(termPlace(place), "Word", asChoices(inputs.get(name)?.terms ?? []), { bare: true, quiet: true })}`;
}

function joinEditor(place, inputs, keyword, tools) {
  const labels = [...JOINS].map(([name, join]) => [name, join.menu]);
  const rejoin = (chosen) => draft.renameKey(place, chosen);
  const addPart = () => draft.append(place, newCondition(inputs));
  return html`<div class="clause" data-place=${placeKey(place)}>
      ${keyword}${menu("Kind of group", freeChoices(place, labels), place.at(-1), rejoin)}${tools}
    </div>
    <div class="group">
      ${draft.places(place).map((part) => conditionEditor(part, inputs, "•"))}
      <div>${action("+ part", addPart, { style: "quiet as-link", label: "Add a part to the group", disabled: !inputs.size })}</div>
    </div>`;
}
