// A tile on the studio's wall: it can be selected, has badges, and may carry its run's heading.

import { clipBadge, spellKind } from "../../common/clips.js";
import { element } from "../../common/dom.js";
import { icon } from "../../common/icons.js";
import { Tile } from "../../common/tile.js";
import { handleFor } from "../kit/reordering.js";
import { videos } from "./videos.js";

export class WallTile extends Tile {
  #photo;
  #wall;
  #toggle;
  #badges = element("span", { class: "badges" });
  #heading = null;

  constructor(photo, wall) {
    super(photo, (event) => wall.press(photo, event));
    this.#photo = photo;
    this.#wall = wall;
    this.#toggle = this.withAction("Select", "check", (event) => wall.toggle(photo, event.shiftKey)).node.lastChild;
    this.node.dataset.id = photo.id;
    this.node.append(this.#badges);
    if (wall.options.isOrdered) this.node.append(handleFor(photo.name));
    this.refresh();
  }

  place({ heading, ...box }, index, total, isCurrent) {
    if (heading?.key !== this.#heading?.key) {
      this.#heading?.node.remove();
      this.#heading = heading ? this.#headingFor(heading.key, isCurrent) : null;
      this.refresh();
    }
    if (heading) this.#heading.node.style.width = `${heading.width}px`;
    super.place(box, index, total, isCurrent);
  }

  refresh() {
    const { selection, options } = this.#wall;
    this.#toggle.setAttribute("aria-pressed", selection.has(this.#photo.id));
    const badges = (options.badgesOf?.(this.#photo) ?? []).filter(Boolean);
    this.#badges.replaceChildren(...badges.map((text) => element("span", {}, text)));
    const { name, video } = this.#photo;
    if (video) {
      this.#badges.prepend(clipBadge(video, videos.t));
      this.node.firstChild.ariaLabel = `View ${name}, ${spellKind(video, videos.t)}`;
    }
    if (!this.#heading) return;
    const { key, title, toggle } = this.#heading;
    title.textContent = options.runs.titleOf(key);
    toggle.setAttribute("aria-label", `Select all of ${title.textContent}`);
    toggle.setAttribute("aria-pressed", selection.size > 0 && this.#wall.run(key).every(({ id }) => selection.has(id)));
  }

  #headingFor(key, isCurrent) {
    const title = element("h2", { dir: "auto" });
    const toggle = element("button", { tabindex: isCurrent ? 0 : -1, onclick: () => this.#wall.toggleRun(key) }, icon("check"));
    return { key, title, toggle, node: this.node.appendChild(element("div", { class: "run" }, title, toggle)) };
  }
}
