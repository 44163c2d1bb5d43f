// Shows the weights, monotonicity check and default thresholds that the unsaved settings would give. The server computes them.

import { drawChart } from "./charts.js";
import { request } from "./requests.js";

const form = document.getElementById("methods");
const summary = document.getElementById("weights");
const plot = form.querySelector(".chart-plot");
const check = document.getElementById("monotonicity");
let latest = 0;

async function preview() {
  const turn = ++latest;
  // A value that would be refused stays in sight.
  for (const part of form.querySelectorAll("[data-exponential]")) {
    part.hidden = form.elements.truth.value !== "exponential" && !part.querySelector(".errorlist");
  }
  const reply = await request("POST", form.dataset.preview, new FormData(form)).catch(() => null);
  if (turn !== latest) return;
  // Old weights beside new judgements would mislead, so they go whenever there are no new ones.
  plot.closest(".chart").hidden = !reply?.figure;
  check.innerHTML = reply?.check ?? "These settings cannot be checked as they stand.";
  if (!reply) {
    summary.textContent = "The server did not answer, so the weights cannot be shown.";
    return;
  }
  summary.innerHTML = reply.summary;
  if (!reply.figure) return;
  drawChart(plot, reply.figure);
  for (const [name, limit] of Object.entries(reply.defaults)) form.elements[name].placeholder = limit;
}

form.addEventListener("input", preview);

for (const button of form.querySelectorAll("[data-preset]")) {
  button.addEventListener("click", () => {
    for (const [name, value] of Object.entries(JSON.parse(button.dataset.preset))) form.elements[name].value = value;
    form.elements.emphasis.dispatchEvent(new Event("input", { bubbles: true }));
  });
}

// The form may differ from what is stored: it was refused, restored by the browser, or typed in while this loaded.
if (!form.querySelector("fieldset").disabled) preview();
