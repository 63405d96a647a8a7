// All groups, newest first.

import { element } from "../../common/dom.js";
import { button, chip, searchBox } from "../kit/controls.js";
import { containing } from "../kit/matching.js";
import { card, Listing, nothing, titleOf, toolbar } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { keep } from "../place.js";
import { api, may } from "../session.js";
import { folderButton } from "../uploads/dropping.js";
import { whenUploaded } from "../uploads/uploader.js";
import { factsOf, findGroups, nameOf } from "./choosing.js";
import { askForNewGroup } from "./settings.js";

export async function showGroups(page) {
  let words = page.query.search ?? "";
  const day = Object.assign(element("input", { type: "date", min: "1970-01-02", max: "2999-12-31", "aria-label": "Day" }), {
    value: page.query.day ?? "",
  });
  const read = async (cursor) => {
    if (!day.value) return findGroups(words, cursor).then(({ Groups, Next }) => ({ items: Groups, next: Next }));
    const { Groups } = await api("GET", `/v1/Group?when=${day.value}`);
    return { items: Groups.reverse().filter((group) => containing(words)({ name: nameOf(group) })) };
  };
  const ifEmpty = () =>
    words || day.value
      ? nothing("search", "No groups match")
      : nothing(
          "folder",
          "Start with a shoot",
          "Drop a folder of photos here, or make a group. A group holds one trip or session, and has its own link.",
        );
  const listing = new Listing({ kind: "cards", label: "Groups", read, itemFor: cardFor, ifEmpty });
  const seek = () => {
    keep({ search: words, day: day.value });
    listing.reload();
  };
  day.onchange = () => day.validity.valid && seek();

  const create = may("group_create") && button("New group", askForNewGroup, { icon: "plus", kind: "primary" });
  const search = searchBox("Search groups", words, (typed) => ((words = typed), seek()));
  page.node.append(titleOf("Groups", "", create && may("photo_upload") && folderButton("Upload a folder", null), create), toolbar(search, day), listing.node);
  await listing.reload();
  whenUploaded(page.signal, () => listing.refresh());
  keepLooking(page, () => listing.refresh());
}

function cardFor(group) {
  const chips = [group.HasPin && chip("PIN"), group.Listed && chip("Listed")];
  const look = { href: `#/groups/${group.GroupId}`, picture: group.Thumb, name: nameOf(group), facts: factsOf(group), chips };
  return card(look, { "data-group": group.GroupId });
}
