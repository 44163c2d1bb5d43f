// What every study's editor shares: its steps, the list of problems, undo, and the state of saving.

import { forgetTyping, isTypingName } from "./controls.js";
import { guardLeaving } from "./leaving.js";
import { html, nothing, render } from "./lit.js";
import { draft, editable, redraw, root, saver } from "./page.js";
import { focusPlace, problemList } from "./problems.js";
import { saveNotice, saveStatus } from "./status.js";

let editor;
let refusedRun = null;

/**
 * Each of `steps` has an `id`, a `title`, a `purpose`, a `view()` and optionally `readBack()`, which gives sentences.
 * A `wide` step has the problems below it. One that is `browsable` stays live for viewers, and disables its own fields.
 * `reveal(place)`, if a step has it, brings the control for a place on to the page.
 * `stepOf(place)` is the step that edits a place, and `describe(place)` names the place in the user's words.
 */
export function startEditor({ steps, stepOf, describe }) {
  editor = { steps, stepOf, describe };
  root.addEventListener("draw", draw);
  window.addEventListener("hashchange", () => {
    draw();
    window.scrollTo(0, 0);
  });
  if (editable) startEditing();
  draw();
}

function startEditing() {
  saver.resume();
  // Typing in one box is one step to undo, as is all that one click or choice brings about.
  for (const gesture of ["focusin", "click", "change"]) root.addEventListener(gesture, () => draft.endStep(), true);
  // A redraw between "input" and "change" would put a menu or a tick box back before its choice was read.
  root.addEventListener("input", ({ target }) => target.matches("select, [type=checkbox], [type=radio]") || redraw());
  document.addEventListener("keydown", undoByKey);
  guardLeaving((reason) => {
    refusedRun = { reason, document: draft.document };
    if (saver.isSaved) goTo(saver.problems[0].place);
    redraw();
  });
}

function currentStep() {
  return editor.steps.find((step) => `#${step.id}` === location.hash) ?? editor.steps[0];
}

function showStepOf(place) {
  history.replaceState(null, "", `#${editor.stepOf(place).id}`);
  draw();
}

function goTo(place) {
  editor.stepOf(place).reveal?.(place);
  showStepOf(place);
  focusPlace(place);
}

function travel(place) {
  forgetTyping();
  if (place?.length) showStepOf(place);
}

function undoByKey(event) {
  const key = event.key?.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
  if (isTypingName() || event.target.matches("input:not([data-place])")) return;
  event.preventDefault();
  travel(key === "y" || event.shiftKey ? draft.redo() : draft.undo());
}

function draw() {
  const step = currentStep();
  render(tools(), document.getElementById("editor-status"));
  render(
    html`<div class="editor-top stack">${stepLinks(step)}${saveNotice()}${runNotice()}</div>
      <div class=${step.wide ? "stack" : "with-aside"}>
        <div class="stack">
          <header><h2>${step.title}</h2><p class="muted">${step.purpose}</p></header>
          <fieldset class="stack" ?disabled=${!editable && !step.browsable}>${step.view()}</fieldset>
          ${readBack(step)}
        </div>
        <aside class="card" id="problems" aria-label="Before a run">
          <h3>Before a run</h3>
          ${problemList(editor, goTo)}
        </aside>
      </div>`,
    root,
  );
}

function tools() {
  const buttons = html`
    <button class="quiet" ?disabled=${!draft.undoable.length} @click=${() => travel(draft.undo())}>Undo</button>
    <button class="quiet" ?disabled=${!draft.redoable.length} @click=${() => travel(draft.redo())}>Redo</button>`;
  return html`${editable ? buttons : nothing}${saveStatus()}`;
}

function stepLinks(current) {
  return html`<nav class="steps" aria-label="Steps">
    ${editor.steps.map((step, index) => {
      const isOpen = saver.problems.some(({ place }) => editor.stepOf(place) === step);
      return html`<a href="#${step.id}" aria-current=${step === current ? "step" : nothing}>
        <span class="step-number">${index + 1}</span>${step.title}
        ${isOpen ? html`<span class="badge risk-2">to do</span>` : nothing}
      </a>`;
    })}
  </nav>`;
}

function runNotice() {
  const isCured = saver.isSaved && !saver.problems.length;
  if (refusedRun?.document !== draft.document || isCured) return nothing;
  return html`<p class="notice error" role="alert">The study was not run: ${refusedRun.reason}.</p>`;
}

function readBack(step) {
  const sentences = step.readBack?.() ?? [];
  if (!sentences.length) return nothing;
  const next = editor.steps[editor.steps.indexOf(step) + 1];
  const run = editable ? html`<button class="primary" form="run-study">That is right: run it</button>` : nothing;
  const onward = next && html`<a class="button primary" href="#${next.id}">That is right: next step</a>`;
  return html`<section class="card read-back" aria-label="Read back">
    <h3>Is this what the expert means?</h3>
    <ul>${sentences.map((sentence) => html`<li>${sentence}</li>`)}</ul>
    <div class="line">${onward ?? run}</div>
  </section>`;
}
