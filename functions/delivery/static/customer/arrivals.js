// Asks now and then whether photos have come or gone, or a pass has, while the page is being looked at.

import { whenStored } from "../common/stored.js";
import { visit } from "./visit.js";

const DURING_AN_UPLOAD = 10_000;
const OTHERWISE = 60_000;
const UPLOAD_PAUSE = 600_000;

/** `update()` brings the page up to date and gives its outline. Returns a function that has it done now. */
export function keepCurrent(first, update) {
  let [known, timer, queue, waiting] = [first, 0, Promise.resolve(), 0];

  function wait() {
    const isFresh = !known.count || Date.now() - known.changed_at * 1000 < UPLOAD_PAUSE;
    clearTimeout(timer);
    timer = setTimeout(ask, isFresh ? DURING_AN_UPLOAD : OTHERWISE);
  }

  async function run() {
    try {
      known = await update();
    } catch (error) {
      // A Pin has been set or the group is gone: a fresh page says which.
      if ([401, 403, 404].includes(error.status)) location.reload();
      else if (error.status === undefined) throw error;
    } finally {
      waiting--;
      wait();
    }
  }

  function refresh() {
    waiting++;
    return (queue = queue.then(run, run));
  }

  const ask = () => document.hidden || waiting > 1 || refresh();
  document.addEventListener("visibilitychange", ask);
  whenStored(`passes.${visit.token}`, ask);
  wait();
  return refresh;
}
