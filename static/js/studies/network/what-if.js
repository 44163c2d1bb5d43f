// The what-if on a run's page. It asks about the network that was run, and stores nothing.

import { request } from "../../requests.js";
import { html, live, nothing, render } from "../lit.js";
import { stateChoices } from "./states.js";

const MAX_SHOWN = 48;
const root = document.querySelector("[data-interactive='what-if']");
const { document: network, parts } = JSON.parse(root.querySelector("script").textContent);
const states = new Map(parts.filter(([, , state]) => state).map(([name, , state]) => [name, state]));
let filter = "";
let answer = "Set a part to see what follows.";
let asking = null;

async function update() {
  asking?.abort();
  asking = new AbortController();
  const { signal } = asking;
  draw();
  const body = { document: { ...network, what_if: Object.fromEntries(states) }, question: "what_if" };
  const reply = await request("POST", root.dataset.preview, body, { signal }).catch(() => null);
  if (signal.aborted) return;
  [answer, asking] = [reply?.sentences?.join(" ") ?? "The answer cannot be fetched just now.", null];
  draw();
}

function part([name, isIndeterminate]) {
  const choose = ({ target }) => {
    if (target.value) states.set(name, target.value);
    else states.delete(name);
    update();
  };
  const option = ([value, text]) =>
    html`<option value=${value} .selected=${live(value === (states.get(name) ?? ""))}>${text}</option>`;
  return html`<label class="field ${states.has(name) ? "set" : ""}">
    <span>${name} ${isIndeterminate ? html`<span class="badge risk-2">indeterminate</span>` : nothing}</span>
    <select aria-label="State of ${name}" @change=${choose}>${stateChoices.map(option)}</select>
  </label>`;
}

function draw() {
  const matching = parts.filter(([name]) => name.toLowerCase().includes(filter));
  // What has been set stays in sight, since the answer depends on it.
  const shown = new Set(matching.slice(0, MAX_SHOWN));
  const search = ({ target }) => {
    filter = target.value.trim().toLowerCase();
    draw();
  };
  const clear = () => {
    states.clear();
    update();
  };
  render(
    html`<section class="card" aria-label="What if">
      <div class="line apart">
        <h2>What if</h2>
        <div class="line">
          <input type="search" aria-label="Filter the parts" placeholder="Filter" @input=${search}>
          <button ?disabled=${!states.size} @click=${clear}>Clear</button>
        </div>
      </div>
      <p class="notice" role="status">${asking ? "Working it out…" : answer}</p>
      <div class="network-states">${parts.filter((each) => shown.has(each) || states.has(each[0])).map(part)}</div>
      <p class="help">
        ${matching.length > MAX_SHOWN ? `The first ${MAX_SHOWN} of ${matching.length} parts: filter for the others.` : ""}
        For the state, a part that has a reliability and is not set counts as working. Nothing here is saved.
      </p>
    </section>`,
    root,
  );
}

if (states.size) update();
else draw();
