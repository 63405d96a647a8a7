// Prepaid codes, which are sold with a trip and spent on the group's page.

import { element } from "../../common/dom.js";
import { button, chip, choice, field, menu, pair } from "../kit/controls.js";
import { ask } from "../kit/forms.js";
import { dotted, line, Listing, nothing, tabs, titleOf } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { withQuery } from "../place.js";
import { api } from "../session.js";
import { codesIn, isForDeletedGroup, showCards, worthOf } from "./cards.js";

const SIDES = { available: "Unused", used: "Used", archived: "Archived" };

function scopeOf({ LockedToGroup, group }) {
  const name = group && (group.Name ? `“${group.Name}”` : "an unnamed group");
  if (LockedToGroup) return name && `for ${name} only`;
  return name ? `meant for ${name}, but good for any group` : "for any group";
}

export async function showCodes(page) {
  const side = Object.hasOwn(SIDES, page.query.show) ? page.query.show : "available";
  const read = async (Next) => {
    const found = await api("GET", withQuery("/v1/Token", { Filter: side, Next }));
    return { items: codesIn(found), next: found.Next || null };
  };
  const printAll = async () => {
    const codes = [];
    for (let next; next !== null;) {
      const found = await read(next);
      codes.push(...found.items);
      next = found.next;
    }
    await showCards(codes);
  };

  function itemFor(code) {
    const turn = (NewState) => () =>
      api("PUT", `/v1/Token/${code.Token}`, { OldState: side, NewState }).finally(() => listing.refresh());
    const order = code.OrderId && element("a", { class: "button", href: `#/orders/${code.OrderId}` }, "Order");
    const more = menu(`More for ${code.Token}`, () => [
      side === "available" && !isForDeletedGroup(code) && { label: "Print", run: () => showCards([code]) },
      side === "available" && { label: "Archive, so that it can’t be spent", run: turn("archived") },
      side === "archived" && { label: "Put back in use", run: turn("available") },
    ]);
    const group = code.group && element("a", { class: "button quiet", href: `#/groups/${code.GroupId}` }, "Group");
    return line(
      element("code", {}, code.Token),
      dotted(worthOf(code), scopeOf(code)),
      isForDeletedGroup(code) && chip("Its group is deleted"),
      group,
      order,
      more,
    );
  }

  const advice = side === "available" && "Sell a code with the trip, and the customer spends it on the group’s page.";
  const listing = new Listing({
    label: "Codes",
    read,
    itemFor,
    ifEmpty: () => nothing("ticket", `No ${SIDES[side].toLowerCase()} codes`, advice),
  });
  const make = button("Make codes", async () => (await askForCodes(null)) && listing.reload(), { icon: "plus", kind: "primary" });
  const sides = Object.entries(SIDES).map(([name, label]) => [label, `#/codes?show=${name}`, name === side]);
  const print = side === "available" && button("Print all", printAll, { icon: "print" });
  page.node.append(titleOf("Prepaid codes", "", print, make), tabs("Codes", sides), listing.node);
  await listing.reload();
  keepLooking(page, () => listing.refresh());
}

/** With a group, they are good for that one alone. */
export async function askForCodes(group) {
  const photos = field("Photos for each code", "photos", 5, { type: "number", min: 1, required: "", disabled: "" });
  photos.hidden = true;
  const worth = choice("Each is good for", "worth", [
    ["all", "All the photos"],
    ["some", "A number of photos"],
  ]);
  worth.onchange = ({ target }) => (photos.hidden = photos.querySelector("input").disabled = target.value === "all");
  const fields = [pair(field("How many", "count", 10, { type: "number", min: 1, required: "" }), worth), photos];
  const about = group ? "Each works once, for this group only." : "Each works once, on the page of any of your groups.";
  const made = await ask({ title: "Make prepaid codes", about, fields, verb: "Make codes" }, (values) => {
    const lock = group ? { LockedToGroup: true, GroupId: group.GroupId } : {};
    return api("POST", "/v1/Token", {
      Count: Number(values.count),
      NumPhotos: values.worth === "all" ? -1 : Number(values.photos),
      ...lock,
    });
  });
  if (made) await showCards(codesIn(made));
  return made;
}
