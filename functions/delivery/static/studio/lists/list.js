// One gallery or collection: its photos, in an order that can be changed.

import { counted } from "../../common/dom.js";
import { toast } from "../../common/toast.js";
import { offerUndo } from "../kit/bulk.js";
import { button, menu } from "../kit/controls.js";
import { ask, confirmed } from "../kit/forms.js";
import { showGone } from "../kit/gone.js";
import { backTo, dotted, nothing, titleOf } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { allowReordering } from "../kit/reordering.js";
import { listActions } from "../photos/actions.js";
import { Wall } from "../photos/wall.js";
import { goTo } from "../place.js";

const idsOf = (photos) => photos.map(({ id }) => id);

export async function showList(page, kind) {
  let list = await kind.get(page.id);
  const say = () => title.say(list.name, dotted(list.facts, list.audience, list.description));
  const refresh = async () => ((list = await kind.get(page.id)), page.signal.aborted || say());
  async function reload() {
    if (move) await move.whenSaved();
    try {
      await Promise.all([refresh(), wall.load()]);
    } catch (error) {
      if (error.status !== 404) throw error;
      showGone(page, kind.noun, [kind.plural, kind.address]);
    }
  }

  async function edit() {
    if (
      await ask({ title: `Edit ${kind.noun}`, fields: kind.fieldsFor(list), verb: "Save" }, (values) => kind.edit(list, values))
    )
      await refresh();
  }

  async function remove() {
    if (
      !(await confirmed(`Delete “${list.name}”?`, "Its photos stay in the library.", `Delete ${kind.noun}`, () =>
        kind.remove(list),
      ))
    )
      return;
    goTo(kind.address);
    toast(`“${list.name}” deleted`);
  }

  async function takeOut(photos) {
    const runs = runsIn(idsOf(wall.photos), new Set(idsOf(photos)));
    await kind.take(list, idsOf(photos));
    wall.remove(photos);
    offerUndo(`${counted(photos.length, "photo")} taken out`, async () => {
      for (const { ids, after } of runs) await kind.place(list, ids, after);
      await Promise.all([wall.load(), refresh()]);
    });
    await refresh();
  }

  async function moveToEnd(photos) {
    await kind.placeLast(list, idsOf(photos));
    await wall.load();
    toast("Moved to the end");
  }

  const arranging = [
    { label: "Take out", icon: "minus", key: "Delete", run: takeOut },
    { label: "Move to the start", run: (photos) => move(idsOf(photos), 0, null) },
    { label: "Move to the end", run: moveToEnd },
    kind.setCover && {
      label: "Use as cover",
      when: (photos) => photos.length === 1,
      run: ([photo]) => kind.setCover(list, photo),
    },
  ];
  const wall = new Wall(page, {
    isOrdered: list.mayArrange,
    onChanges: (changes) => changes.some(({ type, id }) => type === "album" && id === list.id) && reload(),
    actions: [...(list.mayArrange ? arranging : []), ...listActions()],
    ifEmpty: () =>
      nothing(kind.icon, "No photos here yet", `Select some in the library or in a group, and choose “Add to a ${kind.noun}”.`),
  });
  const move =
    list.mayArrange &&
    allowReordering(
      wall.list,
      orderOf(wall, (ids, { after }) => kind.place(list, ids, after), (ids) => moveToEnd(ids.map((id) => ({ id })))),
    );
  const title = titleOf(
    "",
    "",
    kind.share && button("Share", () => kind.share(list), { icon: "qr", kind: "primary" }),
    list.mayEdit && button("Edit", edit, { icon: "edit" }),
    menu(`More for this ${kind.noun}`, () => [list.mayDelete && { label: `Delete ${kind.noun}`, run: remove, kind: "grave" }]),
  );
  page.node.append(backTo(kind.plural, kind.address), title, wall.node);
  say();
  await wall.load(kind.source(list, () => wall.photos));
  if (!kind.isInFeed) keepLooking(page, reload);
}

function orderOf(wall, save, placeLast) {
  return {
    ids: () => idsOf(wall.photos),
    carried: (id) => (wall.selection.has(id) ? idsOf(wall.selected) : [id]),
    show(ids, focusedId) {
      const photos = new Map(wall.photos.map((photo) => [photo.id, photo]));
      wall.dropReading();
      wall.show(ids.map((id) => photos.get(id)));
      if (!focusedId) return;
      wall.focus(ids.indexOf(focusedId));
      wall.list.querySelector(`[data-id="${focusedId}"] .handle`)?.focus();
    },
    /** Resolves to false if the end is too far to show, and the photo has been sent there instead. */
    async reachEnd(id) {
      await wall.readAll();
      return !wall.more || void (await placeLast([id]));
    },
    save,
    reload: () => wall.load(),
  };
}

/** The unbroken runs of `chosen` among `ids`, each with the id that it follows. */
function runsIn(ids, chosen) {
  const runs = [];
  ids.forEach((id, at) => {
    if (!chosen.has(id)) return;
    if (chosen.has(ids[at - 1])) runs.at(-1).ids.push(id);
    else runs.push({ ids: [id], after: ids[at - 1] ?? null });
  });
  return runs;
}
