// The live parts of a fault tree's results page.

import { request } from "../../requests.js";
import { numberOrText, parseDocument, sendable, setIn } from "../document.js";
import { html, nothing, render } from "../lit.js";
import { Explorer } from "./explorer.js";
import { Tree } from "./folding.js";
import { LIMITS } from "./limits.js";

const UNREACHED = "The server cannot be reached. Try again.";

function reason(error) {
  return error.status ? error.message : UNREACHED;
}

/** Gives a function that asks the server, and passes on the answer only if nothing has been asked since. */
function latestAnswer(element, take) {
  let asked = 0;
  return async (question, tree = {}) => {
    const number = ++asked;
    const reply = question && request("POST", element.dataset.preview, { document: tree, question });
    const answer = await reply?.catch((error) => ({ obstacle: reason(error) }));
    if (number === asked) take(answer ?? {});
  };
}

function showTree(element, data, source) {
  const tree = new Tree(parseDocument(source).get("tree"));
  const notes = new Map(data.notes);
  const explorer = new Explorer({
    root: element,
    tree: () => tree,
    redraw: draw,
    note: (name) => notes.get(name) ?? "",
  });
  let [notice, events] = ["", undefined];
  const ask = latestAnswer(element, ({ marked = [], obstacle = "" }) => {
    notice = obstacle;
    explorer.light(marked, events);
  });
  const light = ({ target }) => {
    events = data.cutSets[target.selectedIndex - 1]?.[0];
    ask(events && { about: "marking", events }, data.tree);
  };

  function draw() {
    const menu = html`<label class="line">Light up a cut set
      <select @change=${light}><option>None</option>${data.cutSets.map(([, text]) => html`<option>${text}</option>`)}</select>
    </label>`;
    render(
      html`<section class="card" aria-label="The tree">
        <div class="line apart"><h2>The tree</h2>${data.cutSets.length ? menu : nothing}</div>
        ${notice ? html`<p class="notice error" role="alert">${notice}</p>` : nothing} ${explorer.view()}
        <p class="help">Each box gives its probability at the mission time. A cut set lights every gate that it fails. Double-click a gate to fold or unfold it.</p>
      </section>`,
      element,
    );
  }
  draw();
}

function alphaTable([title, headings, rows]) {
  const style = (at) => `number ${at % ((headings.length - 1) / 2) === 1 ? "divided" : ""}`;
  return html`<h3>${title}</h3>
    <div class="scrolls long-table alpha-table" tabindex="0" role="group" aria-label=${title}><table>
      <thead><tr>${headings.map((text, at) => html`<th class=${style(at)}>${text}</th>`)}</tr></thead>
      <tbody>${rows.map((row) => html`<tr>${row.map((text, at) => html`<td class=${style(at)}>${text}</td>`)}</tr>`)}</tbody>
    </table></div>`;
}

function showAlpha(element, { indices, choices, symbols }) {
  let [choice, answer] = [choices[0], {}];
  const ask = latestAnswer(element, (found) => {
    answer = found;
    draw();
  });
  const update = ({ currentTarget: { elements } }) => {
    choice = choices[elements.bounds.selectedIndex];
    const [[index], text] = [indices[elements.index.selectedIndex], elements.amount.value];
    const value = numberOrText(text);
    const isNumber = typeof value === "number";
    answer = {};
    draw();
    const curve = choice.curve.map((cut) => [cut.alpha, ...cut[index]]);
    ask(isNumber ? { about: "degrees", index, value, curve, ...choice.heights } : undefined);
  };

  function draw() {
    const [truth, falsity, hesitation, fuzzy] = ["truth", "falsity", "hesitation", "fuzzy"].map((key) =>
      answer[key]?.toFixed(2),
    );
    const found =
      truth && `Truth ${truth}, falsity ${falsity}, hesitation ${hesitation}. Plain fuzzy membership ${fuzzy}.`;
    render(
      html`<section class="card" aria-label="α tables">
        <h2>α tables, and the degrees of a value</h2>
        <form class="fields" @input=${update} @submit=${(event) => event.preventDefault()}>
          <div class="field"><label for="alpha-bounds">Spread and bounds</label>
            <select id="alpha-bounds" name="bounds">${choices.map(({ label }) => html`<option>${label}</option>`)}</select></div>
          <div class="field"><label for="alpha-index">Index</label>
            <select id="alpha-index" name="index">${indices.map(([, title]) => html`<option>${title}</option>`)}</select></div>
          <div class="field"><label for="alpha-value">Value</label><input id="alpha-value" name="amount" autocomplete="off"></div>
        </form>
        <p class="notice" role="status">${found ?? answer.obstacle ?? "Type a value like 0.998 or 2e-5 to see how far it is true of the index."}</p>
        ${choice.tables.map(alphaTable)}
        <p class="help">${symbols}</p>
      </section>`,
      element,
    );
  }
  draw();
}

/** Changes the limit in the study as it now stands, and runs that. */
async function runWith(url, key, value) {
  const stored = await fetch(url);
  if (!stored.ok)
    throw Object.assign(new Error("The study cannot be read. Reload the page."), { status: stored.status });
  const state = parseDocument(await stored.text());
  const before = state.get("document");
  const save = (model, version) => request("POST", url, { document: sendable(model), version });
  const { problems, version } = await save(setIn(before, ["limits", key], value), state.get("version"));
  if (!problems.length) return document.getElementById("run-study").submit();
  await save(before, version);
  throw Object.assign(new Error(problems[0].message), { status: 400 });
}

function showLeftOut(element, notices) {
  let failure = "";
  const form = ({ limit, value }) => {
    const submit = (event) => {
      event.preventDefault();
      runWith(element.dataset.draft, limit, numberOrText(event.target.elements.limit.value)).catch((error) => {
        failure = reason(error);
        draw();
      });
    };
    return html`<form class="line" @submit=${submit}>
      <label class="line">${LIMITS.get(limit) ?? limit}, now ${value.toLocaleString("en-GB")}. Raise to
        <input name="limit" value=${value * 4} size="12" required></label>
      <button>Run again</button>
    </form>`;
  };

  function draw() {
    const notice = (each) =>
      html`<div class="notice stack"><p>${each.text}</p>${each.limit && "editable" in element.dataset ? form(each) : nothing}</div>`;
    const refusal = failure ? html`<p class="notice error" role="alert">${failure}</p>` : nothing;
    render(html`<div class="stack">${notices.map(notice)}${refusal}</div>`, element);
  }
  draw();
}

for (const element of document.querySelectorAll("[data-interactive]")) {
  const source = element.querySelector("script").textContent;
  const show = { tree: showTree, alpha: showAlpha, "left-out": showLeftOut }[element.dataset.interactive];
  show(element, JSON.parse(source), source);
}
