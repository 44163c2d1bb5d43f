// Says whether the draft is saved, and what to do if it cannot be.

import { isTypingName } from "./controls.js";
import { html, nothing } from "./lit.js";
import { editable, root, saver } from "./page.js";

const SIGNED_OUT = 401;

export function saveStatus() {
  const failed = Boolean(saver.conflict || saver.failure);
  let words = saver.isSaved ? "Saved" : "Saving…";
  if (!editable) words = "Read-only";
  else if (failed) words = "Not saved";
  else if (isTypingName()) words = "Editing";
  return html`<span id="save-status" role="status" class=${failed ? "badge risk-4" : "muted"}>${words}</span>`;
}

export function saveNotice() {
  if (saver.conflict) return conflictNotice();
  return saver.failure ? outageNotice(saver.failure) : nothing;
}

function conflictNotice() {
  return html`<div class="notice error line" id="conflict" role="alert">
    <span>This study was changed elsewhere while you edited it. Only one of the two models can be kept.</span>
    <a href="?stored" target="_blank">See theirs in a new tab</a>
    <button @click=${() => saver.keepMine()}>Keep mine</button>
    <button @click=${discard}>Take theirs</button>
  </div>`;
}

function outageNotice(failure) {
  const signedOut = failure.status === SIGNED_OUT;
  const reason = failure.status ? failure.message : "The server cannot be reached.";
  const kept = saver.shelf.works
    ? "Your edits are kept in this browser, and will be sent as soon as possible."
    : "Keep this page open: the browser cannot store your edits.";
  return html`<div class="notice warning line" id="outage" role="alert">
    <span>${signedOut ? "Your sign-in has expired." : reason} ${kept}</span>
    ${signedOut ? html`<a href=${root.dataset.signIn} target="_blank">Sign in in a new tab</a>` : nothing}
    <button @click=${() => saver.save()}>Try again now</button>
    <button class="danger" @click=${discard}>Discard the unsaved edits</button>
  </div>`;
}

function discard() {
  if (window.confirm("Discard your unsaved edits, and open the stored model?")) saver.discard();
}
