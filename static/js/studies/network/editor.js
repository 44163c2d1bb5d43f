// The network study's editor. The diagram and the tables are two views of one draft.

import * as controls from "../controls.js";
import { html, nothing } from "../lit.js";
import { draft, editable } from "../page.js";
import { ask } from "../preview.js";
import { messagesAt } from "../problems.js";
import { startEditor } from "../shell.js";
import { EditableTable } from "../table.js";
import { drawing, selectEdge } from "./drawing.js";
import { direction, edgeName, end, figures, nodeName, rateTitle, timeUnit } from "./fields.js";
import * as model from "./model.js";
import { pasteEdges } from "./pasting.js";
import { stateChoices } from "./states.js";

const { action, asChoices, choiceField, longTextField, numberField, removeButton, textField } = controls;

function edgeColumn(title, key, view, aliases) {
  const cell = (place) =>
    html`<div @focusin=${() => selectEdge(place[1])}>${view(place, `edge ${place[1] + 1}`)}</div>`;
  return { title, key, aliases, view: cell };
}

const edgeTable = new EditableTable({
  noun: "edge",
  rows: model.edgePlaces,
  text: (place) => [model.nameAt(place), ...model.endsOf(draft.get(place))].join(" "),
  paste: pasteEdges,
  columns: [
    edgeColumn("Name", "name", edgeName, ["Edge", "Link"]),
    edgeColumn("From", "from", (place, of) => end(place, "from", of), ["Start"]),
    edgeColumn("To", "to", (place, of) => end(place, "to", of), ["End"]),
    edgeColumn("Reliability", "reliability", (place, of) => figures(place, of).reliability(), ["R"]),
    {
      ...edgeColumn("", "failure_rate", (place, of) => figures(place, of).rate()),
      get title() {
        return rateTitle();
      },
    },
    edgeColumn("Indeterminate", "indeterminate", (place, of) => figures(place, of).mark()),
    edgeColumn("Direction", "two_way", direction, ["Two way", "Both ways"]),
    { title: "Remove", view: (place) => removeButton(`edge ${place[1] + 1}`, () => model.removeEdge(place)) },
  ],
});

function nodeFigure(title, pick) {
  const view = ({ place, name }) =>
    figures(place, `node ${name}`, (...entry) => model.setOnNode(name, ...entry))[pick]();
  return { title, view };
}

/** A node that is only the end of an edge has no place in the list until it is given a figure. */
function nodeRows() {
  const listed = draft.places(["nodes"]).map((place) => ({ place, name: model.nameAt(place) }));
  const known = new Set(listed.map(({ name }) => name));
  const others = model.nodeNames().filter((name) => !known.has(name));
  const rows = [...listed, ...others.map((name) => ({ name, place: ["nodes", name] }))];
  const { compare } = new Intl.Collator("en-GB", { numeric: true });
  return rows.sort((one, other) => compare(one.name, other.name));
}

const nodeTable = new EditableTable({
  noun: "node",
  rows: nodeRows,
  text: ({ name }) => name,
  columns: [
    { title: "Name", view: ({ place, name }) => nodeName(place, name, `node ${name}`) },
    nodeFigure("Reliability", "reliability"),
    {
      ...nodeFigure("", "rate"),
      get title() {
        return rateTitle();
      },
    },
    nodeFigure("Indeterminate", "mark"),
    { title: "Remove", view: ({ name }) => removeButton(`node ${name} and its edges`, () => model.removeNode(name)) },
  ],
});

function answer(question) {
  const { answer, pending, failed } = ask(question, draft.document, question);
  const waiting = failed
    ? "The reliability cannot be fetched just now."
    : "The reliability shows once nothing is missing.";
  return html`<div class="preview stack" role="status" aria-label="Answer" aria-busy=${pending}>
    <p class="notice">${answer?.sentences?.join(" ") ?? waiting}</p>
    ${answer?.warnings?.map((warning) => html`<p class="notice warning">${warning}</p>`)}
  </div>`;
}

function addEdge() {
  const [, index] = model.addEdge();
  edgeTable.reveal((place) => place[1] === index);
  selectEdge(index);
}

const networkStep = {
  id: "network",
  title: "The network",
  purpose: "Draw it, type it or paste it. An edge is a component. Mark it as indeterminate if its state is not known.",
  wide: true,
  browsable: true,
  reveal: ([key, index]) => key === "edges" && edgeTable.reveal((place) => place[1] === index),
  view() {
    const nodes = asChoices(model.nodeNames());
    return html`${drawing()}${answer("reliability")}
      <fieldset class="fields" ?disabled=${!editable}>
        ${choiceField(["source"], "Source", nodes)}${choiceField(["sink"], "Sink", nodes)}
        ${numberField(["mission_time"], `Mission time (${timeUnit()})`, { placeholder: "For failure rates" })}
        ${textField(["time_unit"], "Unit of time", { placeholder: "h", write: (unit) => draft.set(["time_unit"], unit || undefined) })}
      </fieldset>
      <section class="card" aria-label="Edges">${edgeTable.view(action("Add an edge", addEdge))}${messagesAt(["edges"])}</section>`;
  },
};

const nodesStep = {
  id: "nodes",
  title: "Nodes",
  purpose: "A node is perfect unless it is given a reliability or a failure rate, or is marked as indeterminate.",
  browsable: true,
  reveal: ([, index]) => nodeTable.reveal(({ place }) => place[1] === index),
  view: () => html`${answer("reliability")}<section class="card" aria-label="Nodes">${nodeTable.view()}</section>`,
};

const whatIfTable = new EditableTable({
  noun: "part",
  rows: () => [...new Set([...model.partPlaces().map(model.nameAt), ...draft.keys(["what_if"])])].filter(Boolean),
  text: (name) => name,
  columns: [
    { title: "Edge or node", view: (name) => name },
    {
      title: "Suppose it is",
      view: (name) => {
        const write = (state) => draft.set(["what_if", name], state || undefined);
        return choiceField(["what_if", name], `State of ${name}`, stateChoices, { bare: true, fallback: "", write });
      },
    },
  ],
});

const whatIfStep = {
  id: "what-if",
  title: "What if",
  purpose:
    "Suppose that some parts work, have failed or are in doubt. The report gives this beside the model's own result.",
  browsable: true,
  reveal: ([, name]) => whatIfTable.reveal((row) => row === name),
  view() {
    const clear = draft.keys(["what_if"]).length ? action("Clear", () => draft.remove(["what_if"])) : nothing;
    return html`${answer("what_if")}<section class="card" aria-label="States">${whatIfTable.view(clear)}</section>`;
  },
};

const reportStep = {
  id: "report",
  title: "Report",
  purpose: "What the results say about the network, and how much they list.",
  view: () => html`${longTextField(["description"], "Description")}
    <div class="fields">${numberField(["max_listed"], "Paths and cuts to list", { placeholder: "1000", help: "They are counted in full." })}</div>`,
};

function stepOf([key]) {
  if (["description", "max_listed"].includes(key)) return reportStep;
  return { nodes: nodesStep, what_if: whatIfStep }[key] ?? networkStep;
}

function describe(place) {
  const [key, index, ...rest] = place;
  const isPart = ["edges", "nodes"].includes(key) && index !== undefined;
  const steps = isPart ? [`${key.slice(0, -1)} ${model.nameAt([key, index]) || index + 1}`] : [];
  return (
    [...steps, ...(isPart ? rest : place).map((step) => `${step}`.replaceAll("_", " "))].join(" › ") || "the network"
  );
}

startEditor({ steps: [networkStep, nodesStep, whatIfStep, reportStep], stepOf, describe });
