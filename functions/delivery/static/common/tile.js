// One photo in a grid: a button that opens it, and perhaps a control in its corner.

import { clipBadge, spellKind } from "./clips.js";
import { element } from "./dom.js";
import { icon } from "./icons.js";
import { fadingImage, paintPlaceholder, showPicture, sourceFor } from "./picture.js";

export class Tile {
  #photo;
  #image = fadingImage("");
  #isAhead;
  #source = null;
  #placed = "";
  #refreshers = [];

  /** `isAhead` is for a tile that is not on screen yet, and so has time for a picture of its own size. */
  constructor(photo, onOpen, { verb = "View", isAhead = false } = {}) {
    this.#photo = photo;
    this.#isAhead = isAhead;
    const open = element("button", { class: "open", "aria-label": `${verb} ${photo.name}`, onclick: onOpen }, this.#image);
    this.node = element("li", { class: "tile" }, open);
    paintPlaceholder(open, photo);
  }

  withAction(verb, iconName, onclick) {
    const label = `${verb} ${this.#photo.name}`;
    this.node.append(element("button", { class: `corner ${iconName}`, "aria-label": label, onclick }, icon(iconName)));
    return this;
  }

  withToggle(verb, selection, { iconName = "check", applies = () => true } = {}) {
    const { id } = this.#photo;
    const toggle = this.withAction(verb, iconName, () => selection.toggle(id)).node.lastChild;
    return this.#keeping(() => {
      toggle.hidden = !applies();
      toggle.setAttribute("aria-pressed", applies() && selection.has(id));
    });
  }

  withBadge(text, applies) {
    const badge = this.node.appendChild(element("span", { class: "badge" }, text));
    return this.#keeping(() => (badge.hidden = !applies()));
  }

  /** Says that it is a clip or a Live Photo, if it is one. */
  withVideo(t) {
    const { video } = this.#photo;
    if (!video) return this;
    this.node.firstChild.ariaLabel += `, ${spellKind(video, t)}`;
    this.node.append(clipBadge(video, t));
    return this;
  }

  /** False once the photo's paths have changed, as they do with a new watermark. */
  shows(photo) {
    return photo.small === this.#photo.small;
  }

  refresh() {
    for (const refresher of this.#refreshers) refresher();
  }

  /** A `total` of -1 is unknown. */
  place(box, index, total, isCurrent) {
    const placed = [...Object.values(box), index, total, isCurrent, this.#photo.small].join();
    if (placed === this.#placed) return;
    this.#placed = placed;
    for (const [side, pixels] of Object.entries(box)) this.node.style[side] = `${pixels}px`;
    this.node.setAttribute("aria-posinset", index + 1);
    this.node.setAttribute("aria-setsize", total);
    for (const button of this.node.querySelectorAll("button")) button.tabIndex = isCurrent ? 0 : -1;
    const source = sourceFor(this.#photo, box);
    if (source === this.#source) return;
    showPicture(this.#image, source, this.#isAhead && !this.#source ? box : null);
    this.#source = source;
  }

  /** Stops a download that has been scrolled past. */
  discard() {
    this.#image.removeAttribute("src");
  }

  #keeping(refresher) {
    this.#refreshers.push(refresher);
    refresher();
    return this;
  }
}
