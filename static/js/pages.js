// What every page does: ask before a deletion, warn of unsaved typing, send a form only once, and close its menus.

const edited = new Set();

document.addEventListener("input", ({ target }) => {
  if (target.form?.matches("[data-guard]")) edited.add(target.form);
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  const question = event.submitter?.dataset.confirm;
  if (event.defaultPrevented) return;
  if (form.ariaBusy === "true" || (question && !window.confirm(question))) {
    event.preventDefault();
    return;
  }
  edited.delete(form);
  if (form.method !== "post") return;
  form.ariaBusy = "true";
  // The page stays if the reply is a download or the user stops it, and must then work again.
  setTimeout(() => form.removeAttribute("aria-busy"), 5000);
});

window.addEventListener("beforeunload", (event) => {
  if (edited.size) event.preventDefault();
});

for (const menu of document.querySelectorAll(".dropdown")) {
  const summary = menu.querySelector("summary");
  document.addEventListener("click", ({ target }) => summary.contains(target) || menu.removeAttribute("open"));
  // Not on a change of focus, which the grid takes as it finishes loading.
  document.addEventListener("keyup", ({ target }) => menu.contains(target) || menu.removeAttribute("open"));
  menu.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    menu.open = false;
    summary.focus();
  });
}
