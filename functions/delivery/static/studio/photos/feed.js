// Following `/v2/changes`, and bringing a list of photos into line with it.

import { toShown } from "./photo.js";

/** @import { Schema } from "api" */
/** @import { Photo } from "./photo.js" */
/** @typedef {Schema<"v2.Change">} Change */

export class Feed {
  #ask;
  #apply;
  /** @type {string | null} */
  #cursor = null;
  /** @type {Map<string, Change>} Kept until they have been applied, as that may need the network too. */
  #unapplied = new Map();
  /** @type {Promise<unknown>} */
  #turn = Promise.resolve();

  /**
   * @param {(cursor: string | null) => Promise<Schema<"v2.Changes">>} ask
   * @param {(changes: Change[]) => Promise<unknown>} apply
   */
  constructor(ask, apply) {
    this.#ask = ask;
    this.#apply = apply;
  }

  /** Resolves once all that happened before this call has been applied. */
  catchUp() {
    const done = this.#turn.then(() => this.#read());
    this.#turn = done.catch(() => {});
    return done;
  }

  async #read() {
    for (let more = true; more; ) {
      const page = await this.#ask(this.#cursor);
      for (const change of page.items) this.#unapplied.set(`${change.type} ${change.id}`, change);
      [this.#cursor, more] = [page.cursor, page.more];
    }
    if (this.#unapplied.size) await this.#apply([...this.#unapplied.values()]);
    this.#unapplied.clear();
  }
}

/**
 * Changes `shown` photos in place, as their tiles hold on to them. `arrived` are those that belong and were not shown.
 * @param {Photo[]} shown
 * @param {Change[]} changes
 * @param {(photo: Schema<"v2.Photo">) => boolean} belongs
 */
export function applyChanges(shown, changes, belongs) {
  const kept = new Map(shown.map((photo) => [photo.id, photo]));
  const arrived = [];
  for (const { id, photo } of changes.filter(({ type }) => type === "photo")) {
    const known = kept.get(id);
    if (!photo || !belongs(photo)) kept.delete(id);
    else if (known) Object.assign(known, toShown(photo));
    else arrived.push(toShown(photo));
  }
  return { kept: [...kept.values()], arrived };
}
