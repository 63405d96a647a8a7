// What was deleted in the last 30 days.

import { counted } from "../../common/dom.js";
import { DAY_SECONDS, moment, nowUnix } from "../calendar.js";
import { nameOf } from "../groups/choosing.js";
import { restoreGroup } from "../groups/restoring.js";
import { announce, inBulk } from "../kit/bulk.js";
import { button } from "../kit/controls.js";
import { confirmed } from "../kit/forms.js";
import { dotted, line, Listing, nothing, panel, titleOf } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { restoring, trashing } from "../photos/actions.js";
import { photosAt } from "../photos/reading.js";
import { Wall } from "../photos/wall.js";
import { api, may } from "../session.js";

const KEPT_DAYS = 30;
const daysLeft = (deletedUnix) =>
  `${counted(Math.max(1, KEPT_DAYS - Math.floor((nowUnix() - deletedUnix) / DAY_SECONDS)), "day")} left`;

export async function showTrash(page) {
  const empty = may("photo_purge") && button("Empty the trash", emptyAll, { hidden: "" });
  const title = titleOf("Trash", "", empty);
  const groups = may("group_delete") && deletedGroups();

  const settle = (outcome, what, undo) => {
    wall.remove(outcome.done);
    announce(outcome, what, undo);
    return wall.catchUp();
  };

  async function restore(photos) {
    if (!(await mayLeaveTheirGroups(photos))) return;
    const outcome = await restoring(photos);
    await settle(outcome, "restored", async () => {
      announce(await trashing(outcome.done), "back in the trash");
      await wall.catchUp();
    });
  }

  async function emptyAll() {
    await wall.selectAll();
    await purge(wall.selected);
  }

  async function purge(photos) {
    const about = "The originals are erased, and no one can bring them back, not even for a buyer.";
    // As they were in the trash, so that one which a colleague has restored meanwhile is spared.
    const asSeen = photos.map(({ id, revision }) => ({ id, revision }));
    if (!(await confirmed(`Delete ${counted(photos.length, "photo")} for good?`, about, "Delete for good"))) return;
    const erase = ({ id, revision }) => api("DELETE", `/v2/photos/${id}?permanent=true`, undefined, { ifMatch: revision });
    await settle(await inBulk("Erasing", asSeen, erase), "deleted for good");
  }

  const wall = new Wall(page, {
    isClosed: true,
    actions: [
      { label: "Restore", icon: "undo", run: restore },
      may("photo_purge") && { label: "Delete for good", icon: "trash", run: purge },
    ],
    badgesOf: ({ name, trashed_at }) => [name, daysLeft(Date.parse(trashed_at) / 1000)],
    belongs: ({ state }) => state === "trashed",
    onShown() {
      const count = `${wall.more ? "At least " : ""}${counted(wall.photos.length, "photo")}`;
      title.say("Trash", dotted(count, `each is kept for ${KEPT_DAYS} days, and is blurred until it is restored`));
      if (empty) empty.hidden = !wall.photos.length;
    },
    onChanges: (_, arrived) => Promise.all([arrived.length && wall.load(), groups.refresh?.()]),
    ifEmpty: () => nothing("trash", "No photos in the trash"),
  });
  page.node.append(...[title, groups.node, wall.node].filter(Boolean));
  await Promise.all([wall.load(photosAt("/v2/photos", { state: "trashed" })), groups.refresh?.()]);
  if (groups) keepLooking(page, groups.refresh);
}

/** A photo that comes back without its group stays outside it, so its buyers don't get it back either. */
async function mayLeaveTheirGroups(photos) {
  const groupIds = [...new Set(photos.map(({ group }) => group).filter(Boolean))];
  const find = (id) => api("GET", `/v1/Group/${id}`).catch((error) => (error.status === 404 ? {} : Promise.reject(error)));
  const deleted = (await Promise.all(groupIds.map(find))).filter(({ Deleted }) => Deleted);
  if (!deleted.length) return true;
  const names = deleted.map((group) => `“${nameOf(group)}”`).join(", ");
  const advice = may("group_delete") ? "restore the group first" : "ask a colleague to restore the group first";
  const about = `${names} ${deleted.length === 1 ? "is" : "are"} deleted. A photo that is restored now goes to the library, and stays outside its group and its section, so its buyers don’t get it back. To keep it there, ${advice}.`;
  return confirmed("Restore without the group?", about, "Restore to the library");
}

function deletedGroups() {
  const itemFor = (group) => {
    const photos = group.Restorable ? `comes back with ${counted(group.Restorable, "photo")}` : "has no photos to bring back";
    const facts = dotted(moment(group.WhenUnix), photos, daysLeft(group.DeletedUnix));
    return line(nameOf(group), facts, button("Restore", () => restoreGroup(group), { icon: "undo", "aria-label": `Restore ${nameOf(group)}` }));
  };
  const read = async () => {
    const { Groups } = await api("GET", "/v1/Group/Deleted");
    node.hidden = !Groups.length;
    return { items: Groups };
  };
  const listing = new Listing({ label: "Deleted groups", read, itemFor, ifEmpty: () => "" });
  const node = Object.assign(panel("Deleted groups", "A restored group’s link and passes work again.", listing.node), { hidden: true });
  return { node, refresh: () => listing.refresh() };
}
