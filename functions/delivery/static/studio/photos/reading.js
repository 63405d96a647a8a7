// Reading photos from `/v2`: a list a page at a time, one afresh, and what changes while a view is open.

import { keepLooking } from "../kit/polling.js";
import { withQuery } from "../place.js";
import { api } from "../session.js";
import { Feed } from "./feed.js";
import { FIELDS, toShown } from "./photo.js";

/** @import { Schema } from "api" */
/** @import { Change } from "./feed.js" */
/** @import { Photo } from "./photo.js" */

const [PAGE, BULK_PAGE] = [100, 1000];

/**
 * A source for a wall.
 * @param {string} path
 * @param {Record<string, string>} query
 */
export function photosAt(path, query = {}) {
  return async (/** @type {string | null} */ cursor, /** @type {boolean} */ isInBulk) => {
    const limit = isInBulk ? BULK_PAGE : PAGE;
    /** @type {Schema<"v2.Photos">} */
    const { items, next } = await api("GET", withQuery(path, { ...query, fields: FIELDS, limit, cursor }));
    return { photos: items.filter(({ width }) => width).map(toShown), next }; // An album may hold one that waits.
  };
}

/**
 * Reads all of its fields, into the photo itself.
 * @param {Photo} photo
 */
export async function reread(photo) {
  return Object.assign(photo, toShown(await api("GET", `/v2/photos/${photo.id}`)));
}

/**
 * Calls `apply` with what changes from now on, while the view is open. Resolves to a function that asks at once.
 * @param {{signal: AbortSignal}} page
 * @param {(changes: Change[]) => Promise<unknown>} apply
 */
export async function followChanges(page, apply) {
  /** @param {string | null} cursor */
  const ask = (cursor) =>
    api("GET", withQuery("/v2/changes", { cursor, start: !cursor && "now", fields: FIELDS })).catch(
      (/** @type {{status: number}} */ error) => {
        if (error.status === 410) location.reload(); // The caller's role has changed, or the stack was restored.
        throw error;
      },
    );
  const feed = new Feed(ask, async (changes) => page.signal.aborted || apply(changes));
  await feed.catchUp();
  keepLooking(page, () => feed.catchUp());
  return async () => page.signal.aborted || feed.catchUp();
}
