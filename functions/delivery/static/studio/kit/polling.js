// Keeping an open view up to date, and saying when it can't be.

import { byId } from "../../common/dom.js";

const MILLISECONDS = 5000;

/** Calls `look` every few seconds while the view is open and in sight. One that fails is made up for by the next. */
export async function keepLooking({ signal }, look) {
  for (;;) {
    await nextTurn();
    if (signal.aborted) return;
    if (!document.hidden) await look().catch((error) => error.status === undefined && reportError(error));
  }
}

/** It comes early when the tab is looked at again, or the network returns. */
function nextTurn() {
  const waiting = new AbortController();
  return new Promise((resolve) => {
    setTimeout(resolve, MILLISECONDS);
    for (const name of ["online", "visibilitychange"]) addEventListener(name, resolve, { signal: waiting.signal });
  }).finally(() => waiting.abort());
}

export function showConnection(isAnswered) {
  const words = isAnswered ? "" : "Offline. What you see may be out of date, and changes can’t be saved.";
  if (byId("offline").textContent !== words) byId("offline").textContent = words;
}
