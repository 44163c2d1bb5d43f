// How a row's scores were reached, over the grid. The server writes all of it.

import { request } from "../requests.js";
import { byId } from "./dom.js";
import { settled } from "./leaving.js";

let asked = 0;

export async function explain({ sheet, rowUrl }, row) {
  const turn = ++asked;
  const body = byId("explained");
  byId("explained-row").textContent = [`Row ${row.number}`, sheet.text(row, "failure_mode")].filter(Boolean).join(": ");
  byId("explained-link").href = rowUrl(row);
  body.textContent = "Loading…";
  byId("explanation-dialog").showModal();
  await settled(sheet.outbox);
  let content = ["A rating in this row is not saved, so it has no scores yet."];
  try {
    if (sheet.score(sheet.byKey.get(row.key) ?? row)) {
      const { html } = await request("GET", `${rowUrl(row)}explanation/`);
      content = new DOMParser().parseFromString(html, "text/html").body.childNodes;
    }
  } catch (error) {
    content = [error.status ? error.message : "The server cannot be reached."];
  }
  if (turn === asked) body.replaceChildren(...content);
}
