// A view's photos: read as they are scrolled to, selected singly, by range or all at once, and opened.

import { element } from "../../common/dom.js";
import { Grid } from "../../common/grid.js";
import { Selection } from "../../common/selection.js";
import { reporting, toast } from "../../common/toast.js";
import { selectionBar } from "./bar.js";
import { applyChanges } from "./feed.js";
import { followChanges } from "./reading.js";
import { layOutRuns } from "./runs.js";
import { refreshViewer, view } from "./viewer.js";
import { WallTile } from "./wall_tile.js";

const PAGE = 100;
const MOST_SELECTED = 5000;

const isReady = ({ state }) => state === "ready";

export class Wall {
  photos = [];
  more = false;
  selection = new Selection();
  #grid;
  #blank = element("div");
  #source = null;
  #anchor = null;
  #page;
  #following = null;

  /**
   * `options` has `actions` for the bar and `ifEmpty()`. It may have `runs: {keyOf, titleOf}`, `badgesOf(photo)`,
   * `onShown()`, `isOrdered`, `isWhole` to read all at once, `inOrder(photos)`,
   * and `isClosed` for photos that can't be opened.
   * A photo that changes is updated, or leaves unless it `belongs(photo)`. Where new ones go is for
   * `onChanges(changes, arrived)` to find out.
   */
  constructor(page, options) {
    const { signal } = page;
    this.#page = page;
    this.options = options;
    this.list = element("ul", { class: "grid", role: "list", "aria-label": "Photos", "aria-describedby": "grid-keys" });
    const layOut = options.runs && ((...given) => layOutRuns(...given, options.runs.keyOf));
    const onNearEnd = reporting(() => this.#source.reading || this.readMore());
    this.#grid = new Grid(this.list, (photo) => new WallTile(photo, this), { tallest: 190, layOut, onNearEnd, signal });
    this.node = element("div", { class: "wall" }, this.list, this.#blank, selectionBar(this, signal));
    this.selection.addEventListener("change", () => {
      this.node.classList.toggle("selecting", this.selection.size > 0);
      this.refresh();
    });
  }

  get selected() {
    return this.photos.filter(({ id }) => this.selection.has(id));
  }

  /**
   * `source(cursor, isInBulk)` gives `{photos, next}`, where `next` is the following cursor, if there is more.
   * Without a source, the same is read afresh, as far as before.
   */
  async load(source) {
    const asFarAs = this.options.isWhole ? Infinity : source ? 0 : this.photos.length;
    const before = source ? null : (this.#source.before ?? this.#source);
    const own = (this.#source = { read: source ?? before.read, next: undefined, reading: null, before });
    const photos = new Map();
    const readAsFar = async () => {
      await (this.#following ??= followChanges(this.#page, (changes) => this.#apply(changes)));
      do await this.#readPage(own, photos, asFarAs > 2 * PAGE || photos.size > 0);
      while (own.next !== null && photos.size < asFarAs && own === this.#source);
    };
    try {
      await (own.reading = readAsFar());
    } catch (error) {
      if (before) own.next = before.next; // What is shown stays, and reads on from where it did.
      throw error;
    } finally {
      own.reading = own.before = null;
    }
    if (own === this.#source) this.show([...photos.values()], own.next !== null, !source);
  }

  /** What is being read again is older than an order that has been changed here, so it must not be shown. */
  dropReading() {
    const { read, before } = this.#source;
    if (before) this.#source = { read, next: before.next, reading: null };
  }

  /** Shows what has just been changed. If that fails, the next look makes up for it. */
  async catchUp() {
    const askNow = await this.#following;
    await askNow().catch((error) => error.status === undefined && reportError(error));
  }

  async readMore(isInBulk = false) {
    const own = this.#source;
    if (own.reading || own.next === null) return own.reading;
    const added = new Map();
    await (own.reading = this.#readPage(own, added, isInBulk)).finally(() => (own.reading = null));
    if (own !== this.#source) return;
    for (const { id } of this.photos) added.delete(id);
    this.show([...this.photos, ...added.values()], own.next !== null);
  }

  show(given, more = this.more, keepsPlace = false) {
    const photos = this.options.inOrder?.(given) ?? given;
    Object.assign(this, { photos, more });
    this.#grid.show(photos, more, keepsPlace);
    this.options.onShown?.();
    this.selection.keepTo(photos);
    this.#blank.replaceChildren(...(photos.length || more ? [] : [this.options.ifEmpty()].filter(Boolean)));
  }

  remove(gone) {
    const ids = new Set(gone.map(({ id }) => id));
    const index = this.photos.findIndex(({ id }) => ids.has(id));
    const kept = this.photos.filter(({ id }) => !ids.has(id));
    if (typeof this.#source.next === "number") this.#source.next = Math.max(0, this.#source.next - this.photos.length + kept.length);
    this.show(kept);
    if (index >= 0 && document.activeElement === document.body) this.focus(index);
  }

  refresh() {
    this.#grid.refresh();
    refreshViewer();
  }

  focus(index) {
    this.#grid.focus(index);
  }

  /** Brings a photo to the top of the screen. */
  jumpTo(index) {
    this.focus(index);
    document.activeElement.closest(".tile")?.scrollIntoView();
  }

  /** Once something is selected, the whole tile selects. */
  press(photo, event) {
    const selects = this.selection.size || this.options.isClosed || event.shiftKey || event.ctrlKey || event.metaKey;
    if (selects) this.toggle(photo, event.shiftKey);
    else view(this, photo);
  }

  /** A range runs from the photo that was last toggled, and follows it in being selected or not. */
  toggle(photo, asRange = false) {
    const ends = [this.#anchor, photo.id].map((end) => this.photos.findIndex(({ id }) => id === end));
    if (asRange && this.selection.size && ends[0] >= 0) {
      this.#mark(this.photos.slice(Math.min(...ends), Math.max(...ends) + 1), this.selection.has(this.#anchor));
    } else this.selection.toggle(photo.id);
    this.#anchor = photo.id;
  }

  run(key) {
    return this.photos.filter((photo) => this.options.runs.keyOf(photo) === key);
  }

  toggleRun = reporting(async (key) => {
    await this.#readWhile(() => this.options.runs.keyOf(this.photos.at(-1)) === key);
    const photos = this.run(key);
    this.#mark(photos, !photos.every(({ id }) => this.selection.has(id)));
  });

  readAll() {
    return this.#readWhile(() => true);
  }

  async selectAll() {
    await this.readAll();
    this.#mark(this.photos, true);
  }

  clearSelection() {
    const index = this.photos.findIndex(({ id }) => this.selection.has(id));
    const hadFocus = document.activeElement === document.body || document.activeElement.closest(".bar");
    this.selection.set([]);
    const tile = hadFocus && index >= 0 && this.list.querySelector(`[aria-posinset="${index + 1}"] button`);
    if (tile) tile.focus({ preventScroll: true });
  }

  async #apply(changes) {
    // A page that is on its way may be older than these, and must not come after them.
    while (this.#source.reading) await this.#source.reading.catch(() => {});
    const { kept, arrived } = applyChanges(this.photos, changes, this.options.belongs ?? isReady);
    this.show(kept, this.more, true);
    await this.options.onChanges(changes, arrived);
  }

  async #readWhile(isWanted) {
    const own = this.#source;
    while (this.more && own === this.#source && isWanted()) {
      if (this.photos.length >= MOST_SELECTED) return toast("There are more photos than these. Narrow the list to reach them");
      await this.readMore(true);
    }
  }

  #mark(photos, isSelected) {
    const ids = new Set(this.selection.ids);
    for (const { id } of photos) ids[isSelected ? "add" : "delete"](id);
    this.selection.set(ids);
  }

  /** A tile holds on to its photo, so one that is read again is changed in place. */
  async #readPage(source, into, isInBulk) {
    const { photos, next } = await source.read(source.next, isInBulk);
    if (source !== this.#source) return;
    const known = new Map(this.photos.map((photo) => [photo.id, photo]));
    for (const photo of photos) into.set(photo.id, Object.assign(known.get(photo.id) ?? {}, photo));
    source.next = next ?? null;
  }
}
