// A choice of photos that outlives the visit: the basket's, or the favourites.

import { Selection } from "../common/selection.js";
import { recall, remember, whenStored } from "../common/stored.js";
import { fetchNamed } from "./server.js";
import { visit } from "./visit.js";

/** It also fires `gone`, with how many of its photos have left the page as `detail`. */
export class Choice extends Selection {
  #photos = new Map();

  constructor(name) {
    super();
    const key = `${name}.${visit.token}`;
    const restore = () => this.set(recall("localStorage", key) ?? []);
    restore();
    this.addEventListener("change", () => remember("localStorage", key, this.size ? this.ids : null));
    whenStored(key, restore);
  }

  /** The first so many of its photos. Those that have left the page since they were chosen are dropped. */
  async photos(count = Infinity) {
    const ids = this.ids.slice(0, count);
    for (const photo of await fetchNamed(ids.filter((id) => !this.#photos.has(id)))) this.#photos.set(photo.id, photo);
    this.dropGone(ids.filter((id) => !this.#photos.has(id)));
    return ids.filter((id) => this.has(id)).map((id) => this.#photos.get(id));
  }

  /** Asks for all its photos afresh. Returns how many have left the page. */
  async check() {
    const { ids } = this;
    const there = new Set((await fetchNamed(ids)).map(({ id }) => id));
    return this.dropGone(ids.filter((id) => !there.has(id)));
  }

  /** Returns how many of them it held. */
  dropGone(ids) {
    const gone = new Set(ids.filter((id) => this.has(id)));
    if (!gone.size) return 0;
    this.set(this.ids.filter((id) => !gone.has(id)));
    this.dispatchEvent(new CustomEvent("gone", { detail: gone.size }));
    return gone.size;
  }

  /** So that they need not be fetched. */
  know(photos) {
    for (const photo of photos) this.#photos.set(photo.id, photo);
  }
}
