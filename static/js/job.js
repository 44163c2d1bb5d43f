// Follows a job's progress, and loads the page again when the job has ended.

import { request } from "./requests.js";

const POLL_MILLISECONDS = 700;
const card = document.getElementById("job");

async function follow() {
  const job = await request("GET", card.dataset.progress).catch(() => null);
  if (job && !job.active) {
    location.reload();
    return;
  }
  document.getElementById("job-words").textContent = job?.words ?? "The server does not answer. Trying again…";
  if (job?.progress) card.querySelector("progress").value = job.progress;
  document.getElementById("no-worker").hidden = !job?.no_worker;
  setTimeout(follow, POLL_MILLISECONDS);
}

follow();
