// The diagram in the editor, and the panel for what is selected in it. The server lays it out.

import "../diagram/canvas.js";
import { action, card } from "../controls.js";
import { html, nothing } from "../lit.js";
import { draft, editable, redraw } from "../page.js";
import { ask } from "../preview.js";
import { direction, edgeName, end, figures, nodeName } from "./fields.js";
import * as model from "./model.js";

const [RIM, SPACING] = [20, 120];
let selected = null; // "node NAME" or "edge INDEX".
let isJoining = false;
let joinedFrom = null;
let shownNodes = [];

function select(id) {
  selected = id;
  redraw();
}

function straight(from, to) {
  const share = RIM / (Math.hypot(to.x - from.x, to.y - from.y) || 1);
  const [right, down] = [(to.x - from.x) * share, (to.y - from.y) * share];
  return [
    [from.x + right, from.y + down],
    [to.x - right, to.y - down],
  ];
}

/** Until the server has laid out a change, the draft's own places and straight lines stand in for it. */
function picture() {
  const { answer, pending } = ask("diagram", draft.document, "diagram");
  const laidOut = new Map((answer?.nodes ?? []).map((node) => [node.id, node]));
  const listed = new Map(draft.places(["nodes"]).map((place) => [model.nameAt(place), draft.get(place)]));
  const names = new Set(model.nodeNames());
  const nodes = new Map();
  for (const name of new Set([...laidOut.keys(), ...names]).intersection(names)) {
    const [x, y] = ["x", "y"].map((axis) => listed.get(name)?.get(axis));
    const own = Number.isFinite(x) && Number.isFinite(y) ? { x, y } : null;
    const node = laidOut.get(name) ?? (own && { mark: name });
    if (node) nodes.set(name, { ...node, ...own, name, id: `node ${name}` });
  }
  const joined = [...draft.list(["edges"]).entries()].filter(([, edge]) => model.endsOf(edge).every(Boolean));
  const labels = new Map(answer?.edges.map(({ tag, label }) => [tag, label]));
  const edges = joined.flatMap(([index, edge], at) => {
    const id = `edge ${index}`;
    if (!pending && answer?.edges[at]) return [{ ...answer.edges[at], id }];
    const [from, to] = model.endsOf(edge).map((name) => nodes.get(name));
    const [arrow, dashed] = [edge.get("two_way") !== true, edge.get("indeterminate") === true];
    return from && to ? [{ id, points: straight(from, to), arrow, dashed, label: labels.get(edge.get("name")) }] : [];
  });
  shownNodes = [...nodes.values()];
  return { nodes: shownNodes, edges, caption: answer?.caption };
}

/** Placing one node pins them all, so that the rest do not jump. */
function place(name, point) {
  model.placeNodes(new Map([...shownNodes.map(({ name, x, y }) => [name, { x, y }]), [name, point]]));
}

function addNode() {
  const name = model.unused("", model.nodeNames());
  const middle = (axis) => shownNodes.reduce((sum, node) => sum + node[axis], 0) / (shownNodes.length || 1);
  const [x, y] = [Math.round(middle("x")), Math.round(middle("y"))];
  const isTaken = (step) => shownNodes.some((node) => Math.hypot(node.x - x, node.y - y - step * SPACING) < 90);
  let step = -1;
  while (isTaken(step)) step = step < 0 ? -step : -step - 1;
  place(name, { x, y: y + step * SPACING });
  select(`node ${name}`);
}

function split(id) {
  return id ? [id.slice(0, 4), id.slice(5)] : [];
}

function join(id) {
  const [kind, name] = split(id);
  if (kind !== "node" || !editable) return select(id);
  const from = model.nodeNames().includes(joinedFrom) ? joinedFrom : null;
  joinedFrom = from === null ? name : null;
  if (from === null || from === name) return select(id);
  draft.endStep();
  select(`edge ${model.addEdge({ from, to: name })[1]}`);
}

function toggleJoining() {
  [isJoining, joinedFrom] = [!isJoining, null];
  redraw();
}

function edgePanel(at) {
  const { reliability, rate, mark } = figures(at);
  const remove = () => {
    model.removeEdge(at);
    select(null);
  };
  const fields = html`<div class="network-fields">
    ${edgeName(at)}${direction(at)}${end(at, "from")}${end(at, "to")}${reliability()}${rate()}
  </div>${mark()}`;
  return card("Selected edge", fields, { tools: action("Remove", remove) });
}

function nodePanel(name) {
  const at = model.nodePlace(name);
  const { reliability, rate, mark } = figures(at, "", (key, value) => model.setOnNode(name, key, value));
  const make = (key) =>
    action(`Make it the ${key}`, () => draft.set([key], name), { disabled: draft.get([key]) === name });
  const fields = html`${nodeName(at, name, "", (to) => select(`node ${to}`))}
    <p class="help">A node is perfect unless it is given one of these.</p>
    <div class="network-fields">${reliability()}${rate()}</div>${mark()}
    <div class="line">${make("source")}${make("sink")}</div>`;
  return card("Selected node", fields, { tools: action("Remove with its edges", () => model.removeNode(name)) });
}

function panel() {
  const [kind, key] = split(selected);
  if (kind === "edge" && draft.get(["edges", Number(key)])) return edgePanel(["edges", Number(key)]);
  if (kind === "node" && model.nodeNames().includes(key)) return nodePanel(key);
  const how = html`<p class="muted">Select a node or an edge to see its figures. Drag a node to move it.</p>
    <p class="muted">To draw an edge, switch on “Draw edges” and click its two nodes. By keyboard, choose each node with
      Page Down and press Enter, or type the edge into the table below.</p>`;
  return card("Nothing selected", how);
}

function hint() {
  if (joinedFrom !== null) return `Now choose the node to which the edge from ${joinedFrom} goes.`;
  return isJoining ? "Click the node from which the edge comes." : "";
}

/** The table tells the diagram which edge is being edited. */
export function selectEdge(index) {
  if (selected !== `edge ${index}`) select(`edge ${index}`);
}

export function drawing() {
  const { nodes, edges, caption } = picture();
  const move = ({ detail: { id, x, y } }) => place(split(id)[1], { x, y });
  const arrange = () => model.placeNodes(new Map(model.nodeNames().map((name) => [name, {}])));
  const tools = html`${action("Add a node", addNode)}
    <button aria-pressed=${isJoining} @click=${toggleJoining}>Draw edges</button>
    ${action("Arrange", arrange)}`;
  return html`<div class="network-drawing">
    <div class="stack">
      <div class="line">${editable ? tools : nothing}<span class="muted" role="status">${hint()}</span></div>
      <study-diagram .view=${{ title: "The network", nodes, edges, selected, movable: editable }}
        @pointerdown=${() => draft.endStep()} @move=${move} @activate=${({ detail }) => isJoining || join(detail)}
        @pick=${({ detail }) => (isJoining ? join(detail) : select(detail))}></study-diagram>
      <p class="help">${caption}</p>
    </div>
    <fieldset ?disabled=${!editable}>${panel()}</fieldset>
  </div>`;
}
