// The page on which an expert rates: each entry is saved as it is left, and what is not saved is shown.

import { byId, counted, element } from "../grid/dom.js";
import { Queue } from "./queue.js";

const ballot = byId("ballot");
const queue = new Queue(ballot.dataset.url, ballot.dataset.shelf);
const cells = new Map([...ballot.querySelectorAll("[data-entry]")].map((cell) => [cell.dataset.entry, cell]));
const ratings = [...ballot.querySelectorAll(".part-rating")];
const boxesOf = (cell) => [...cell.querySelectorAll("input, select")];
const partOf = (box) => box.name.split("-").at(-1);
const cellOf = (node) => node?.closest("[data-entry]");
let listed = "";

function show() {
  for (const [key, cell] of cells) {
    const entry = queue.entries.get(key);
    if (!entry && !cell.classList.contains("is-unsaved")) continue;
    cell.classList.toggle("is-unsaved", Boolean(entry));
    cell.querySelector(".errorlist").textContent = entry?.errors?.join(" ") ?? "";
    for (const box of boxesOf(cell)) box.ariaInvalid = entry?.errors && entry.bad.includes(partOf(box)) ? "true" : null;
  }
  const stuck = [...queue.entries.values()].filter(({ errors }) => errors || queue.failure);
  const count = counted(queue.entries.size, "change");
  byId("save-status").textContent = queue.entries.size ? `${count} not saved. ${queue.failure}`.trim() : "Saved";
  byId("save-status").classList.toggle("danger", stuck.length > 0);
  // Those on this page show their trouble in place, unless their boxes can no longer be used.
  listUnsaved(stuck.filter(({ key }) => !cells.get(key)?.querySelector(":enabled")));
}

function listUnsaved(entries) {
  if (listed === JSON.stringify(entries)) return;
  listed = JSON.stringify(entries);
  const item = ({ key, label, boxes, errors }) => {
    const typed = Object.entries(boxes).filter(([name, text]) => text && !name.endsWith("-seen"));
    const words = `${label}: ${typed.map(([, text]) => text).join(", ") || "emptied"}. ${errors?.join(" ") ?? ""} `;
    const discard = element("button", { ariaLabel: `Discard ${label}` }, "Discard");
    discard.addEventListener("click", () => {
      queue.discard(key);
      if (cells.has(key)) location.reload();
    });
    return element("li", {}, words, discard);
  };
  byId("unsaved").hidden = !entries.length;
  byId("unsaved").replaceChildren("Not saved, and kept in this browser:", element("ul", {}, ...entries.map(item)));
}

function takeReply({ detail: reply }) {
  byId("progress").textContent = reply.progress;
  if (byId("weights")) byId("weights").textContent = reply.weights;
  for (const [key, { seen, texts }] of Object.entries(reply.entries)) {
    const waiting = queue.entries.get(key);
    for (const box of cells.has(key) ? boxesOf(cells.get(key)) : []) {
      const text = waiting ? waiting.boxes[box.name] : { ...texts, seen }[partOf(box)];
      if (box.value !== text) box.value = text;
    }
  }
}

function restoreUnsaved() {
  for (const { key, boxes } of queue.entries.values()) {
    for (const box of cells.has(key) ? boxesOf(cells.get(key)) : []) {
      box.value = boxes[box.name];
      if (box.value && partOf(box) === "truth") byId("own-triples").checked = true;
    }
  }
}

for (const box of ballot.querySelectorAll(".boxes input")) box.maxLength = 200;
queue.addEventListener("change", show);
queue.addEventListener("reply", takeReply);

ballot.addEventListener("input", ({ target }) => {
  const cell = cellOf(target);
  if (!cell) return;
  const { entry: key, label } = cell.dataset;
  queue.type({ key, label, boxes: Object.fromEntries(boxesOf(cell).map((box) => [box.name, box.value])) });
  if (target.matches("select")) queue.release(key);
});

ballot.addEventListener("focusout", ({ target, relatedTarget }) => {
  const cell = cellOf(target);
  if (cell && cell !== cellOf(relatedTarget) && queue.entries.get(cell.dataset.entry)?.typing) {
    queue.release(cell.dataset.entry);
  }
});

ballot.addEventListener("keydown", (event) => {
  const cell = cellOf(event.target);
  if (event.key !== "Enter" || event.isComposing || !cell) return;
  queue.release(cell.dataset.entry);
  const at = ratings.indexOf(cell.querySelector(".part-rating"));
  const next = at < 0 ? null : ratings[at + (event.shiftKey ? -1 : 1)];
  next?.focus();
  next?.select();
});

document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]:not([href^='#'])");
  if (!link || !queue.entries.size || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  await queue.releaseAll();
  location.assign(link.href);
});

byId("finish").addEventListener("submit", async (event) => {
  if (!queue.entries.size) return;
  event.preventDefault();
  await queue.releaseAll();
  if (!queue.entries.size) return setTimeout(() => event.target.requestSubmit(event.submitter));
  byId("step-note").textContent = "Some changes are not saved. Put them right before you finish.";
  ballot.querySelector("[aria-invalid], #unsaved button")?.focus();
});

addEventListener("beforeunload", (event) => {
  if (queue.entries.size && !ballot.querySelector("fieldset:disabled")) event.preventDefault();
});

restoreUnsaved();
queue.send();
