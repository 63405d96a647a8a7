// Keeping an open view up to date, and saying when it can't be.

import { byId } from "../../common/dom.js";

const MILLISECONDS = 5000;
const OFFLINE = "Offline. What you see may be out of date, and changes can’t be saved.";
const FAILING = "The server is not answering. What you see may be out of date.";

const failures = new Map();

/** Calls `look` every few seconds while the view is open and in sight. One that fails is made up for by the next. */
export async function keepLooking({ signal }, look) {
  const note = (error) => {
    if (error?.mayPass && !signal.aborted) failures.set(look, error);
    else failures.delete(look);
    sayIfStale();
    if (error && error.status === undefined) reportError(error);
  };
  signal.addEventListener("abort", () => note(null));
  for (;;) {
    await nextTurn();
    if (signal.aborted) return;
    if (!document.hidden) await look().then(() => note(null), note);
  }
}

/** It comes early when the tab is looked at again, or the network comes or goes. */
function nextTurn() {
  const waiting = new AbortController();
  return new Promise((resolve) => {
    setTimeout(resolve, MILLISECONDS);
    for (const name of ["online", "offline", "visibilitychange"]) addEventListener(name, resolve, { signal: waiting.signal });
  }).finally(() => waiting.abort());
}

function sayIfStale() {
  const statuses = [...failures.values()].map(({ status }) => status);
  const words = statuses.includes(0) ? OFFLINE : statuses.length ? FAILING : "";
  if (byId("offline").textContent !== words) byId("offline").textContent = words;
}
