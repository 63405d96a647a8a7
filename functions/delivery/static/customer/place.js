// Where the reader is, on the wall and in the viewer, kept across a reload.

import { dialogsInHistory } from "../common/back.js";
import { recall, remember } from "../common/stored.js";
import { visit } from "./visit.js";

/** @typedef {{ album: string, id?: string, place?: object }} Viewed */

const KEY = `place.${visit.token}`;

/**
 * Returns what to go back to. Someone whose standing as a buyer has changed starts at the top, where it says so.
 * @param {EventTarget & { place: object | null }} wall
 * @param {{ viewed: Viewed | null }} viewer
 * @param {() => string} standing
 * @returns {{ place: object | null, viewed: Viewed | null }}
 */
export function keepPlace(wall, viewer, standing) {
  history.scrollRestoration = "manual";
  const stored = recall("sessionStorage", KEY);
  const kept = stored?.standing === standing() ? stored : {};
  let place = kept.place ?? null;
  // A page that is being left may be laid out differently, so it is not measured then.
  wall.addEventListener("draw", () => {
    place = wall.place;
  });
  const keep = () => {
    const { viewed } = viewer;
    remember("sessionStorage", KEY, { standing: standing(), place: viewed?.place ?? place, viewed });
  };
  addEventListener("pagehide", keep);
  document.addEventListener("visibilitychange", keep);
  // Following the link afresh leads to the wall, and only a reload to the viewer.
  return { place, viewed: (dialogsInHistory() && kept.viewed) || null };
}
