// The table of measurements: typed, pasted or uploaded, with the output of each row on the page.

import { request } from "../../requests.js";
import { action, card, numberField, numbersField, removeButton, textField, withUnit } from "../controls.js";
import { documentText, numberOrText, parseDocument, record, sendable } from "../document.js";
import { html, nothing } from "../lit.js";
import { draft, editable, redraw, root } from "../page.js";
import { ask } from "../preview.js";
import { messagesAt } from "../problems.js";
import { EditableTable } from "../table.js";
import { inputNames, inputUnit, outputName, outputUnit, system } from "./model.js";

const PLACE = ["measurements"];
const NAME = Symbol("name");
const MAX_FILE_MB = 20;
let upload = null;
let answers = null;

const table = new EditableTable({
  noun: "measurement",
  rows: () => [...draft.list(PLACE).keys()],
  text: (row) => String(draft.get([...PLACE, row, "name"]) ?? ""),
  columns: [],
  paste,
});

export const measurementsStep = {
  id: "measurements",
  title: "Measurements",
  purpose: "Give the cases to evaluate. Paste or upload them under headings that are the inputs' names.",
  wide: true,
  browsable: true,
  reveal: (place) => table.reveal((row) => row === place[1]),
  view,
};

function columns() {
  const value = (name) => (row) => {
    const place = [...PLACE, row, "values", name];
    return (Array.isArray(draft.get(place)) ? numbersField : numberField)(place, `${name}, row ${row + 1}`, {
      bare: true,
    });
  };
  return [
    { title: "Row", view: (row) => row + 1 },
    {
      title: "Name",
      key: NAME,
      view: (row) => textField([...PLACE, row, "name"], `Name, row ${row + 1}`, { bare: true }),
    },
    ...inputNames().map((name) => ({ title: withUnit(name, inputUnit(name)), key: name, view: value(name) })),
    {
      title: withUnit(outputName(), outputUnit()),
      view: (row) => html`<strong class="output">${answers.get(row) ?? ""}</strong>`,
    },
    {
      title: html`<span class="unseen">Remove</span>`,
      view: (row) => removeButton(`row ${row + 1}`, () => draft.remove([...PLACE, row])),
    },
  ];
}

function paste(lines) {
  const rows = [...draft.list(PLACE)];
  const filled = lines.filter(({ row, cells }) => row !== undefined || [...cells.values()].some(Boolean));
  for (const { row = rows.length, cells } of filled) {
    const values = new Map(draft.get([...PLACE, row, "values"]) ?? []);
    rows[row] = new Map(rows[row] ?? []).set("values", values);
    for (const [key, text] of cells) {
      const corners = text.split(";").map(numberOrText);
      if (key === NAME) rows[row].set("name", text);
      else if (text) values.set(key, corners.length === 4 ? corners : numberOrText(text));
      else values.delete(key);
    }
  }
  draft.set(PLACE, rows);
  return `Pasted ${rowCount(filled.length)}.`;
}

const rowCount = (count) => `${count.toLocaleString("en-GB")} ${count === 1 ? "row" : "rows"}`;

function inBase64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

async function read(file) {
  if (file.size > MAX_FILE_MB * 2 ** 20)
    return { problems: [`A table of measurements may have ${MAX_FILE_MB} MB. Split it.`] };
  try {
    const question = { about: "file", content: await inBase64(file) };
    return await request("POST", root.dataset.preview, { document: sendable(system()), question });
  } catch {
    return { problems: ["The file could not be sent. Try again."] };
  }
}

async function take({ target }) {
  const [file] = target.files;
  if (!file) return;
  upload = { text: `Reading ${file.name}…`, details: [], document: draft.document };
  redraw();
  const { rows, notes, problems } = await read(file);
  target.value = "";
  draft.endStep();
  if (rows) draft.set(PLACE, [...draft.list(PLACE), ...parseDocument(documentText(rows))]);
  const text = rows ? `Added ${rowCount(rows.length)} from ${file.name}.` : `Nothing was added from ${file.name}.`;
  upload = { text, details: (notes ?? problems).slice(0, 10), failed: !rows, document: draft.document };
  redraw();
}

/** An earlier answer may be of other rows, so none is shown until the new one comes. */
function outputsOnPage() {
  const shown = table.shown();
  const rows = sendable(shown.map((row) => draft.get([...PLACE, row])));
  const { answer, pending } = ask("rows", system(), { about: "rows", rows });
  return new Map(shown.map((row, index) => [row, pending ? "…" : answer?.outputs?.[index]]));
}

function view() {
  table.columns = columns();
  answers = outputsOnPage();
  const count = draft.list(PLACE).length;
  const add = () => {
    draft.append(PLACE, record({ values: new Map() }));
    table.reveal((row) => row === count);
  };
  const tools = html`${action("Add a row", add)}${action("Remove all", () => draft.remove(PLACE), { disabled: !count })}`;
  const chooser = html`<label class="line">Add from a CSV or XLSX file
    <input type="file" accept=".csv,.tsv,.txt,.xlsx,.xls,.ods" @change=${take}></label>`;
  const outcome = () => html`<div class="notice ${upload.failed ? "error" : ""}">
    ${upload.text}${upload.details.length ? html`<ul>${upload.details.map((text) => html`<li>${text}</li>`)}</ul>` : nothing}
  </div>`;
  const content = html`<div role="status">${upload?.document === draft.document ? outcome() : nothing}</div>
    <div class="scrolls">${table.view(tools)}</div>${messagesAt(PLACE)}`;
  return card("Table", content, { place: PLACE, tools: editable ? chooser : nothing });
}
