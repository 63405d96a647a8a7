// Putting a list's items in order, by dragging or by keyboard. Each item has `data-id` and a `.handle` button.

import { element } from "../../common/dom.js";
import { icon } from "../../common/icons.js";
import { reporting, toast } from "../../common/toast.js";

const SLACK_PIXELS = 6;
const EDGE_PIXELS = 90;

export function handleFor(name) {
  const about = { "aria-label": `Move ${name}`, "aria-describedby": "reorder-keys", title: "Drag, or use the arrow keys" };
  return element("button", { type: "button", class: "handle", ...about }, icon("grip"));
}

/** `ids` with those of `moved` put just ahead of `before`, or at the end if that is null. */
function reordered(ids, moved, before) {
  const staying = ids.filter((id) => !moved.includes(id));
  staying.splice(before === null ? staying.length : staying.indexOf(before), 0, ...moved);
  return staying;
}

/**
 * `order` is `{ids(), carried(id), show(ids, focusedId), save(moved, {before, after}), reload()}`. `carried` gives the
 * items that travel with one. A list that is read as it is scrolled also has `reachEnd(id)`.
 * A move shows at once, and moves are saved one after another.
 */
export function allowReordering(list, order) {
  let saving = Promise.resolve();
  let failures = 0;

  function move(moved, index, focusedId) {
    const was = order.ids();
    const before = was.slice(index).find((id) => !moved.includes(id)) ?? null;
    const now = reordered(was, moved, before);
    if (now.every((id, at) => id === was[at])) return;
    order.show(now, focusedId);
    toast(`Moved to place ${now.indexOf(moved[0]) + 1}`);
    const failuresSoFar = failures;
    const save = async () => {
      try {
        if (failures === failuresSoFar) await order.save(moved, { before, after: now[now.indexOf(moved[0]) - 1] ?? null });
      } catch (error) {
        failures++; // Later moves were made in an order that was never stored.
        await order.reload();
        throw error;
      }
    };
    saving = saving.then(reporting(save));
  }

  const onKey = async (event) => {
    const item = event.target.matches(".handle") && event.target.closest("[data-id]");
    if (!item || event.altKey || event.metaKey) return;
    const at = order.ids().indexOf(item.dataset.id);
    const index = { ArrowLeft: at - 1, ArrowUp: at - 1, ArrowRight: at + 2, ArrowDown: at + 2, Home: 0, End: Infinity }[
      event.key
    ];
    if (index === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    if (index === Infinity && order.reachEnd && !(await order.reachEnd(item.dataset.id))) return;
    move([item.dataset.id], Math.max(0, index), item.dataset.id);
  };
  list.addEventListener("keydown", reporting(onKey), { capture: true });

  list.addEventListener("pointerdown", (event) => {
    const item = event.target.closest("[data-id]");
    // A finger that is not on the handle is scrolling.
    if (!item || event.button !== 0 || (event.pointerType !== "mouse" && !event.target.closest(".handle"))) return;
    drag(list, item, event, (target, isAfter) => {
      move(order.carried(item.dataset.id), order.ids().indexOf(target.dataset.id) + isAfter, null);
    });
  });
  /** A list that is read while a move is being saved would show that move undone. */
  move.whenSaved = async () => {
    for (let awaited = null; awaited !== saving; ) await (awaited = saving);
  };
  return move;
}

function drag(list, item, start, onDrop) {
  const ending = new AbortController();
  const { signal } = ending;
  const ghost = element("img", { class: "ghost", alt: "", src: item.querySelector("img")?.src ?? "data:," });
  let pointer = start;
  let target = null;
  let isAfter = false;

  const unmark = () => target?.classList.remove("drop-before", "drop-after");
  const follow = () => {
    if (signal.aborted) return;
    const { clientX: x, clientY: y } = pointer;
    ghost.style.translate = `${x + 12}px ${y + 12}px`;
    scrollBy(0, (Math.min(0, y - EDGE_PIXELS) + Math.max(0, y - innerHeight + EDGE_PIXELS)) / 4);
    aim();
    requestAnimationFrame(follow);
  };
  const aim = () => {
    const under = document.elementFromPoint(pointer.clientX, pointer.clientY)?.closest("[data-id]");
    if (!list.contains(under)) return;
    unmark();
    const { left, width } = under.getBoundingClientRect();
    [target, isAfter] = [under, pointer.clientX > left + width / 2];
    target.classList.add(isAfter ? "drop-after" : "drop-before");
  };
  const end = () => {
    ending.abort();
    unmark();
    ghost.remove();
    item.classList.remove("lifted");
  };
  const onMove = (event) => {
    pointer = event;
    if (ghost.isConnected || Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) < SLACK_PIXELS) return;
    document.body.append(ghost);
    item.classList.add("lifted");
    follow();
  };
  const onRelease = () => {
    const wasDragged = ghost.isConnected;
    if (wasDragged) aim();
    end();
    if (!wasDragged) return;
    // The click that ends a drag must not open what was dragged.
    const swallow = (event) => (event.preventDefault(), event.stopPropagation());
    addEventListener("click", swallow, { capture: true, signal: AbortSignal.timeout(50) });
    if (target) onDrop(target, isAfter);
  };
  addEventListener("pointermove", onMove, { signal });
  addEventListener("pointerup", onRelease, { signal });
  addEventListener("pointercancel", end, { signal });
  addEventListener("keydown", (event) => event.key === "Escape" && end(), { signal });
}
