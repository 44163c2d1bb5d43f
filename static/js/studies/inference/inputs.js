// The inputs and their membership curves.

import {
  action,
  card,
  choiceField,
  keyField,
  longTextField,
  numberField,
  numbersField,
  removeButton,
  textField,
} from "../controls.js";
import { record, unusedName, withKeyRenamed } from "../document.js";
import { renameInput, renameInputTerm } from "../fuzzy/conditions.js";
import { newVariable, variableEditor } from "../fuzzy/variable.js";
import { html, nothing } from "../lit.js";
import { draft } from "../page.js";
import { messagesAt } from "../problems.js";
import { hasBands, inputNames, inputUnit, RULES } from "./model.js";

const TRENDS = [
  ["", "Do either"],
  ["rising", "Raise the output"],
  ["falling", "Lower the output"],
];

export const inputsStep = {
  id: "inputs",
  title: "Inputs",
  purpose: "Name what is measured, and the words that describe it.",
  view,
};

function view() {
  const add = () => draft.set(["inputs", unusedName("input", inputNames())], newVariable(["low", "medium", "high"]));
  return html`${longTextField(["description"], "What this system is for")}
    ${draft.places(["inputs"]).map(inputCard)}${messagesAt(["inputs"])}
    <div class="line">${action("Add an input", add)}</div>`;
}

/** In one change, since a table may be long. */
function changeMeasurements(change) {
  const changed = (row) =>
    row?.get?.("values") instanceof Map ? new Map(row).set("values", change(row.get("values"))) : row;
  if (draft.list(["measurements"]).length) draft.set(["measurements"], draft.list(["measurements"]).map(changed));
}

const coefficientsOf = (name) => draft.places(["rules"]).map((rule) => [...rule, "then", "coefficients", name]);

function renamed(from, to) {
  renameInput(RULES, from, to);
  for (const place of coefficientsOf(from)) draft.renameKey(place, to);
  changeMeasurements((values) => withKeyRenamed(values, from, to));
}

function inputCard(place) {
  const name = place.at(-1);
  const remove = () => {
    draft.remove(place);
    changeMeasurements((values) => new Map([...values].filter(([key]) => key !== name)));
  };
  const setTrend = (trend) => draft.set([...place, "trend"], trend || undefined);
  const variable = variableEditor(place, {
    title: name,
    unit: hasBands(name) ? "rating" : inputUnit(name),
    renamed: (from, to) => renameInputTerm(RULES, name, from, to),
    fields: html`${keyField(place, "Name", { renamed })}${textField([...place, "unit"], "Unit")}
      ${choiceField([...place, "trend"], "Its rise should", TRENDS, { fallback: "", write: setTrend })}`,
  });
  const bands = [...place, "bands"];
  const tools = html`${
    hasBands(name)
      ? action("Use the measurement as it is", () => draft.remove(bands), { style: "quiet" })
      : action("Rate it by bands first", () => draft.set(bands, record({ range: [null, null] })), { style: "quiet" })
  }${removeButton(`the input ${name}`, remove)}`;
  return card(`Input: ${name}`, html`${variable}${hasBands(name) ? bandFields(bands) : nothing}`, { place, tools });
}

function bandFields(place) {
  return html`<p class="muted">
      The measurement is first given a rating, and the words above describe that rating. A measurement on a limit takes the band above it.
    </p>
    <div class="fields">
      ${["Lowest", "Highest"].map((end, index) => numberField([...place, "range", index], `${end} measurement`))}
      ${numbersField([...place, "limits"], "Limits between the bands")}
      ${numbersField([...place, "ratings"], "Rating of each band")}
    </div>
    ${messagesAt([...place, "range"])}`;
}
