// A justified grid. Only the tiles near the screen exist, so its cost doesn't grow with the photos.

import { arrange } from "./dom.js";
import { firstBelow, inNextRow, justify } from "./justify.js";

const SPARE_SCREENS = 1;
const FETCH_AHEAD_SCREENS = 4;

export class Grid {
  #list;
  #makeTile;
  #onNearEnd;
  #tallest;
  #boxesFor;
  #photos = [];
  #more = false;
  #boxes = [];
  #width = 0;
  #tiles = new Map();
  #current = 0; // The one tile that Tab stops at. It stays in the page wherever that is scrolled.
  #frame = 0;

  /** `makeTile(photo)` gives a tile as in tile.js, and `layOut` boxes as `justify` does. `signal` ends its life. */
  constructor(list, makeTile, { tallest = 290, onNearEnd = () => {}, layOut = justify, signal }) {
    this.#list = list;
    this.#makeTile = makeTile;
    this.#onNearEnd = onNearEnd;
    this.#tallest = tallest;
    this.#boxesFor = layOut;
    addEventListener("scroll", () => this.#drawSoon(), { passive: true, signal });
    addEventListener("resize", () => this.#drawSoon(), { signal });
    new ResizeObserver(() => this.#drawSoon()).observe(list);
    list.addEventListener("keydown", (event) => this.#onKey(event));
    list.addEventListener("focusin", (event) => {
      this.#current = event.target.closest("li").getAttribute("aria-posinset") - 1;
      this.#drawSoon();
    });
  }

  /** With `keepsPlace`, photos that come or go above the screen don't move what is on it. */
  show(photos, more = false, keepsPlace = false) {
    const scrolled = keepsPlace ? -this.#list.getBoundingClientRect().top : 0;
    const top = scrolled > 0 ? firstBelow(this.#boxes, scrolled) : -1;
    const [was, anchor] = [this.#boxes[top], photos.indexOf(this.#photos[top])];
    this.#photos = photos;
    this.#more = more;
    this.#layOut();
    if (was && this.#boxes[anchor]) scrollBy(0, this.#boxes[anchor].top - was.top);
    this.#draw();
  }

  /** Brings the tiles up to date with whatever they show besides their photo. */
  refresh() {
    for (const tile of this.#tiles.values()) tile.refresh();
  }

  focus(index) {
    if (!this.#boxes.length) return;
    this.#current = Math.max(0, Math.min(index, this.#boxes.length - 1));
    this.#draw();
    const { node } = this.#tiles.get(this.#photos[this.#current].id);
    node.querySelector("button").focus({ preventScroll: true });
    node.scrollIntoView({ block: "nearest" });
  }

  #layOut() {
    this.#width = this.#list.clientWidth;
    this.#boxes = this.#width ? this.#boxesFor(this.#photos, this.#width, { more: this.#more, tallest: this.#tallest }) : [];
    const last = this.#boxes.at(-1);
    this.#list.style.height = `${last ? last.top + last.height : 0}px`;
  }

  #drawSoon() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      if (this.#list.clientWidth !== this.#width) this.#refit();
      this.#draw();
    });
  }

  /** Keeps the same photo at the top when a phone is turned. */
  #refit() {
    const scrolled = -this.#list.getBoundingClientRect().top;
    const index = firstBelow(this.#boxes, scrolled);
    const wasInView = scrolled > 0 && index < this.#boxes.length;
    this.#layOut();
    if (wasInView && this.#boxes[index]) scrollBy(0, this.#boxes[index].top + this.#list.getBoundingClientRect().top);
  }

  #draw() {
    const scrolled = -this.#list.getBoundingClientRect().top;
    const at = (screens) => firstBelow(this.#boxes, scrolled + screens * innerHeight);
    const [first, end] = [at(-SPARE_SCREENS), at(1 + SPARE_SCREENS)];
    const indexes = new Set(Array.from({ length: end - first }, (_, offset) => first + offset));
    this.#current = Math.max(0, Math.min(this.#current, this.#boxes.length - 1));
    if (this.#boxes.length) indexes.add(this.#current);

    const tiles = new Map();
    for (const index of [...indexes].sort((one, other) => one - other)) {
      const photo = this.#photos[index];
      const tile = this.#tiles.get(photo.id) ?? this.#makeTile(photo);
      tile.place(this.#boxes[index], index, this.#more ? -1 : this.#photos.length, index === this.#current);
      tiles.set(photo.id, tile);
    }
    for (const [id, tile] of this.#tiles) if (!tiles.has(id)) tile.discard();
    this.#tiles = tiles;
    arrange(this.#list, [...tiles.values()].map((tile) => tile.node));
    if (this.#more && this.#width && at(FETCH_AHEAD_SCREENS) === this.#boxes.length) this.#onNearEnd();
  }

  #onKey(event) {
    const from = this.#current;
    const target = {
      ArrowLeft: from - 1,
      ArrowRight: from + 1,
      ArrowUp: inNextRow(this.#boxes, from, -1),
      ArrowDown: inNextRow(this.#boxes, from, 1),
      Home: 0,
      End: Infinity,
    }[event.key];
    if (target === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    this.focus(target);
  }
}
