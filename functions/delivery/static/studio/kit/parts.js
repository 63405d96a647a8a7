// What the studio's views are made of: titles, panels, cards and lists.

import { arrange, element } from "../../common/dom.js";
import { urlOf } from "../../common/http.js";
import { icon } from "../../common/icons.js";
import { retrying } from "../../common/picture.js";
import { reporting } from "../../common/toast.js";
import { button, muted } from "./controls.js";

/** `say` changes its words later. */
export function titleOf(name, facts, ...tools) {
  const [heading, below] = [element("h1", { tabindex: -1, dir: "auto" }), muted()];
  const words = element("div", { class: "grow" }, heading, below);
  const node = element("div", { class: "title" }, words, element("div", { class: "row tools" }, ...tools));
  const say = (newName, ...newFacts) => {
    heading.textContent = newName;
    below.replaceChildren(...newFacts.filter(Boolean));
    if (node.isConnected) document.title = `${newName} · Studio`;
  };
  say(name, facts);
  return Object.assign(node, { say });
}

export const backTo = (label, href) => element("a", { class: "button quiet back", href }, icon("left"), label);
export const toolbar = (...controls) => element("div", { class: "toolbar" }, ...controls);
export const dotted = (...facts) => facts.filter(Boolean).join(" · ");

export function nothing(iconName, headline, advice) {
  return element("div", { class: "empty" }, icon(iconName), element("h2", {}, headline), advice && muted(advice));
}

export function panel(name, about, content, ...tools) {
  const words = element("div", { class: "grow" }, element("h2", {}, name), about && muted(about));
  return element("section", { class: "panel" }, element("div", { class: "title" }, words, ...tools), content);
}

/** Links to a view's sides, each `[label, href, isCurrent]`. */
export function tabs(label, sides) {
  const link = ([text, href, isCurrent]) => element("a", { href, "aria-current": isCurrent ? "page" : "false" }, text);
  return element("nav", { class: "tabs", "aria-label": label }, ...sides.map(link));
}

export function card({ href, picture, name, facts, chips = [], blank = "photo" }, attributes = {}) {
  const image = picture
    ? retrying(element("img", { src: urlOf(picture), alt: "", loading: "lazy", draggable: "false" }))
    : icon(blank);
  const cover = element("span", { class: "cover" }, image, element("span", { class: "chips" }, ...chips));
  const words = [element("strong", {}, element("bdi", {}, name)), element("span", { class: "muted" }, facts)];
  return element("li", { class: "card", ...attributes }, element("a", { href, draggable: "false" }, cover, ...words));
}

/** One thing in a list, with what can be done to it. */
export function line(name, facts, ...tools) {
  const words = element("div", { class: "grow" }, element("strong", {}, element("bdi", {}, name)), facts && muted(facts));
  return element("li", { class: "line" }, words, element("div", { class: "row" }, ...tools));
}

/** A list that reads on as it is scrolled. `read(cursor)` gives `{items, next}`, and `ifEmpty()` what stands in for none. */
export class Listing {
  #options;
  #next = null;
  #latest = 0;
  #shown = 0;
  #pages = 0;
  #items = [];
  #rows = new Map();
  #more = button("Show more", () => this.#read(this.#next), { hidden: "", kind: "more" });
  #blank = element("div");

  constructor(options) {
    this.#options = options;
    this.list = element("ul", { class: options.kind ?? "lines", role: "list", "aria-label": options.label });
    this.node = element("div", { class: "listing" }, this.list, this.#blank, this.#more);
    this.watcher = new IntersectionObserver((seen) => seen.at(-1).isIntersecting && this.#more.click(), { rootMargin: "600px" });
  }

  reload = reporting(() => this.#read(null));

  /** Reads again as far as before. A row that has not changed stays, with its focus and its open menu. */
  async refresh() {
    const request = this.#latest;
    const items = [];
    let next = null;
    for (let page = 0; page < Math.max(1, this.#pages) && (page === 0 || next !== null); page++) {
      const read = await this.#options.read(next);
      if (request !== this.#latest) return;
      items.push(...read.items);
      next = read.next ?? null;
    }
    if (this.#shown === request) this.#show(items, next, this.#rows);
  }

  async #read(cursor) {
    const request = ++this.#latest;
    this.watcher.disconnect();
    try {
      const { items, next } = await this.#options.read(cursor);
      if (request !== this.#latest) return;
      this.#pages = cursor === null ? 1 : this.#pages + 1;
      if (cursor === null) this.#show(items, next, new Map());
      else this.#show([...this.#items, ...items], next, this.#rows);
    } finally {
      if (request === this.#latest) this.#shown = request;
    }
  }

  #show(items, next, drawn) {
    const hadFocus = this.node.contains(document.activeElement);
    this.#items = items;
    this.#rows = new Map();
    items.forEach((item, at) => {
      let key = JSON.stringify(item);
      while (this.#rows.has(key)) key += "+"; // Two entries of a log may be alike.
      this.#rows.set(key, drawn.get(key) ?? this.#options.itemFor(item, at));
    });
    arrange(this.list, [...this.#rows.values()]);
    this.#next = next ?? null;
    this.#more.hidden = this.#next === null;
    const isEmpty = !this.list.children.length && this.#next === null;
    this.#blank.replaceChildren(...(isEmpty ? [this.#options.ifEmpty()] : []));
    if (hadFocus && document.activeElement === document.body) document.querySelector("#view h1")?.focus({ preventScroll: true });
    if (this.#next !== null) this.watcher.observe(this.#more);
  }
}
