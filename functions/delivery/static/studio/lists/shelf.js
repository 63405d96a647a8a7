// All of a member's galleries, or collections. `kind` is from galleries.js or collections.js.

import { arrange, element } from "../../common/dom.js";
import { reporting } from "../../common/toast.js";
import { button, chip } from "../kit/controls.js";
import { ask } from "../kit/forms.js";
import { card, nothing, titleOf } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { allowReordering, handleFor } from "../kit/reordering.js";
import { goTo } from "../place.js";
import { may } from "../session.js";

export async function showShelf(page, kind) {
  const create = async () => {
    const made = await ask({ title: `New ${kind.noun}`, fields: kind.fieldsFor(null), verb: "Create" }, kind.create);
    if (made) goTo(`${kind.address}/${made.id}`);
  };
  const cards = element("ul", { class: "cards", role: "list", "aria-label": kind.plural });
  page.node.append(
    titleOf(kind.plural, kind.about, may("content_create") && button(`New ${kind.noun}`, create, { icon: "plus", kind: "primary" })),
    cards,
  );

  const cardFor = (list) => {
    const look = { ...list, href: `${kind.address}/${list.id}`, chips: [list.audience && chip(list.audience)], blank: kind.icon };
    const node = card(look, { "data-id": list.id });
    if (kind.reposition) node.append(handleFor(list.name));
    if (kind.pictureOf && list.count) {
      whenSeen(node, async () =>
        node.querySelector(".cover").replaceWith(card({ ...look, picture: await kind.pictureOf(list) }).querySelector(".cover")),
      );
    }
    return node;
  };
  const blank = nothing(kind.icon, `No ${kind.plural.toLowerCase()} yet`, `Select photos anywhere, and choose “Add to a ${kind.noun}”.`);
  let drawn = new Map();
  let moves = 0;
  let move = null;
  const reload = async () => {
    const movesBefore = moves;
    const lists = await kind.all();
    if (moves !== movesBefore) return;
    drawn = new Map(lists.map((list) => [JSON.stringify(list), drawn.get(JSON.stringify(list)) ?? cardFor(list)]));
    arrange(cards, [...drawn.values()]);
    if (lists.length) blank.remove();
    else page.node.append(blank);
  };
  await reload();
  keepLooking(page, async () => (await move?.whenSaved(), reload()));
  if (!kind.reposition) return;
  const nodeOf = (id) => [...cards.children].find((node) => node.dataset.id === id);
  move = allowReordering(cards, {
    ids: () => [...cards.children].map((node) => node.dataset.id),
    carried: (id) => [id],
    show(ids, focusedId) {
      moves++;
      arrange(cards, ids.map(nodeOf));
      nodeOf(focusedId)?.querySelector(".handle").focus();
    },
    save: (moved, { before }) => kind.reposition(moved, before),
    reload,
  });
}

function whenSeen(node, action) {
  const watcher = new IntersectionObserver((entries) => {
    if (!entries.at(-1).isIntersecting) return;
    watcher.disconnect();
    reporting(action)();
  });
  watcher.observe(node);
}
