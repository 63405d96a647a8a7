// The wall of a page's photos. Only the batches near the screen are fetched, and only its tiles exist.

import { arrange } from "../common/dom.js";
import { firstBelow, inNextRow } from "../common/justify.js";
import { Frame } from "./frame.js";

const SPARE_SCREENS = 1;
const FETCH_AHEAD_SCREENS = 2;
// A batch that is only flown past with the scrollbar is not fetched.
const REST_MILLISECONDS = 90;
const RETRY_MILLISECONDS = 5000;

/** It fires `draw`, and `trouble` with the error as `detail` when a batch can't be had. */
export class Wall extends EventTarget {
  contents = null;
  #root;
  #makeTile;
  #frame = null;
  #tiles = new Map();
  #current = null; // The id of the one tile that Tab stops at.
  #drawing = 0;
  #fetching = 0;

  /** `makeTile(photo, isAhead)` gives a tile as in tile.js. */
  constructor(root, makeTile) {
    super();
    this.#root = root;
    this.#makeTile = makeTile;
    addEventListener("scroll", () => this.#drawSoon(), { passive: true });
    addEventListener("resize", () => this.#drawSoon());
    new ResizeObserver(() => this.#drawSoon()).observe(root);
    root.addEventListener("keydown", (event) => this.#onKey(event));
    root.addEventListener("focusin", ({ target }) => {
      this.#current = [...this.#tiles].find(([, tile]) => tile.node.contains(target))?.[0];
      this.#drawSoon();
    });
  }

  /** Whatever was shown before stays until the photos that replace it have come. */
  async show(contents, place = null) {
    if (this.contents || place) await contents.loadAround(place ?? this.place);
    place ??= this.place;
    const focused = this.#root.contains(document.activeElement) && document.activeElement;
    this.contents = contents;
    this.#frame = new Frame(this.#root, contents);
    contents.addEventListener("load", () => contents === this.contents && this.#refit());
    if (place && contents.batches.length) this.#returnTo(place);
    this.#draw();
    this.#fetch();
    if (focused) focused.focus({ preventScroll: true });
  }

  /** Where the reader is, in terms that outlast a reload. Null above the wall. */
  get place() {
    const scrolled = this.#frame?.scrolled;
    const pane = scrolled > 0 && this.#frame.between(scrolled, Infinity)[0];
    if (!pane) return null;
    const { part, skip, photos } = pane.batch;
    const index = pane.boxes ? firstBelow(pane.boxes, scrolled - pane.top) : 0;
    const offset = pane.boxes ? pane.top + pane.boxes[index].top - scrolled : 0;
    return { key: part.key, sectionId: part.section_id, clock: part.clock, at: skip + index, id: photos?.[index].id, offset };
  }

  get part() {
    return this.#frame.partAt(this.#frame.scrolled + innerHeight / 5);
  }

  /** The index of the first photo on screen. */
  get index() {
    const { place } = this;
    return place ? this.indexOf(place) : 0;
  }

  placeOf(index) {
    const { part, skip, start } = this.contents.batchAt(index);
    const id = this.contents.photos[index]?.id;
    return { key: part.key, sectionId: part.section_id, clock: part.clock, at: skip + index - start, id, offset: 0 };
  }

  jumpTo(part) {
    this.#frame.scrollTo(this.#frame.topOf(part));
    this.#current = null;
    this.#draw();
    this.#fetch();
  }

  refresh() {
    for (const tile of this.#tiles.values()) tile.refresh();
  }

  async focus(wanted) {
    const batch = this.contents.batchAt(Math.max(0, wanted));
    const within = Math.max(0, wanted) - batch.start;
    await batch.load();
    this.#current = batch.photos[Math.min(within, batch.length - 1)]?.id;
    this.#draw(true);
    const node = this.#tiles.get(this.#current)?.node;
    node?.querySelector("button").focus({ preventScroll: true });
    node?.scrollIntoView({ block: "nearest" });
  }

  indexOf(place) {
    const batch = this.contents.batchNear(place);
    const found = this.contents.photos.findIndex((photo) => photo && photo.id === place.id);
    return found >= 0 ? found : batch.start + Math.max(0, Math.min(place.at - batch.skip, batch.length - 1));
  }

  #returnTo(place) {
    const index = this.indexOf(place);
    const pane = this.#frame.panes.find(({ batch }) => batch === this.contents.batchAt(index));
    if (pane) this.#frame.scrollTo(pane.top + (pane.boxes?.[index - pane.batch.start].top ?? 0) - place.offset);
  }

  #refit() {
    this.#frame.refit();
    this.#draw();
  }

  #drawSoon() {
    this.#drawing ||= requestAnimationFrame(() => {
      this.#drawing = 0;
      if (this.#frame) this.#root.clientWidth === this.#frame.width ? this.#draw() : this.#refit();
    });
  }

  /** `isFocusing`: the current tile is about to get the focus, wherever that is now. */
  #draw(isFocusing = false) {
    const scrolled = this.#frame.scrolled;
    const tiles = new Map();
    const holdsCurrent = ({ batch }) => batch.photos?.some(({ id }) => id === this.#current);
    if (!(isFocusing || this.#root.contains(document.activeElement)) || !this.#frame.panes.some(holdsCurrent)) {
      this.#current = this.contents.photos[this.index]?.id ?? this.#current;
    }
    for (const { batch, list, boxes, top } of this.#frame.panes.filter((pane) => pane.boxes)) {
      const at = (screens) => firstBelow(boxes, scrolled + screens * innerHeight - top);
      const [first, end] = [at(-SPARE_SCREENS), at(1 + SPARE_SCREENS)];
      const nodes = [];
      for (const [index, photo] of batch.photos.entries()) {
        if (photo.id !== this.#current && (index < first || index >= end)) continue;
        const y = top + boxes[index].top - scrolled;
        const kept = this.#tiles.get(photo.id);
        const tile = kept?.shows(photo) ? kept : this.#makeTile(photo, y > innerHeight || y + boxes[index].height < 0);
        tile.place(boxes[index], batch.start + index, this.contents.photos.length, photo.id === this.#current);
        tiles.set(photo.id, tile);
        nodes.push(tile.node);
      }
      arrange(list, nodes);
    }
    for (const [id, tile] of this.#tiles) if (tiles.get(id) !== tile) tile.discard();
    this.#tiles = tiles;
    this.#fetching ||= setTimeout(() => this.#fetch(), REST_MILLISECONDS);
    this.dispatchEvent(new Event("draw"));
  }

  /** What is on screen comes first and alone. Nothing further is asked for until it has come. */
  async #fetch() {
    clearTimeout(this.#fetching);
    this.#fetching = Infinity;
    const scrolled = this.#frame.scrolled;
    const lacking = (above, below) =>
      this.#frame.between(scrolled - above * innerHeight, Math.max(0, scrolled) + below * innerHeight).filter((pane) => !pane.batch.photos);
    const wanted = lacking(0, 1).length ? lacking(0, 1) : lacking(SPARE_SCREENS, 1 + FETCH_AHEAD_SCREENS);
    try {
      await Promise.all(wanted.map(({ batch }) => batch.load()));
      this.#fetching = 0;
      if (wanted.length) this.#drawSoon();
    } catch (error) {
      this.#fetching = setTimeout(() => this.#fetch(), RETRY_MILLISECONDS);
      this.dispatchEvent(new CustomEvent("trouble", { detail: error }));
    }
  }

  #onKey(event) {
    const placed = this.#frame.panes.flatMap(({ batch, boxes, top }) =>
      (boxes ?? []).map((box, at) => ({ ...box, top: top + box.top, index: batch.start + at, id: batch.photos[at].id })),
    );
    const at = placed.findIndex(({ id }) => id === this.#current);
    if (at < 0 || event.altKey || event.metaKey) return;
    const target = {
      ArrowLeft: placed[at].index - 1,
      ArrowRight: placed[at].index + 1,
      ArrowUp: placed[inNextRow(placed, at, -1)].index,
      ArrowDown: placed[inNextRow(placed, at, 1)].index,
      Home: 0,
      End: Infinity,
    }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    this.focus(target);
  }
}
