// The scale pages: further step lines, the plain range, and a preview that no longer matches the form.

const MOST_LINES = 101;
const form = document.getElementById("scale-form");
const preview = document.getElementById("preview");
const range = document.getElementById("plain-range");

function addLine(button) {
  const lines = button.closest("section").querySelector("tbody");
  const index = lines.rows.length;
  if (index >= MOST_LINES) return;
  const line = lines.lastElementChild.cloneNode(true);
  for (const errors of line.querySelectorAll(".errorlist")) errors.remove();
  for (const box of line.querySelectorAll("[name]")) {
    box.name = box.name.replace(/\d+/, index);
    box.ariaLabel = box.ariaLabel.replace(/\d+/, index + 1);
    box.value = "";
    for (const name of ["id", "aria-invalid", "aria-describedby"]) box.removeAttribute(name);
  }
  lines.append(line);
  line.querySelector("input").focus();
}

function showRange() {
  if (range) range.hidden = form.elements.choice.value !== "plain" && !range.querySelector(".errorlist");
}

for (const button of document.querySelectorAll("[data-add-step]")) {
  button.addEventListener("click", () => addLine(button));
}
form?.addEventListener("input", () => {
  showRange();
  if (!preview) return;
  preview.querySelector("[name=token]")?.remove();
  document.getElementById("preview-outdated").hidden = false;
});
showRange();
preview?.focus();
