// What can be done to selected photos, in whichever view they are. See bar.js for an action's shape.

import { counted } from "../../common/dom.js";
import { hasPart } from "../../common/http.js";
import { toast } from "../../common/toast.js";
import { pickGroup } from "../groups/choosing.js";
import { announce, inBulk } from "../kit/bulk.js";
import { choice, field, tick } from "../kit/controls.js";
import { ask, confirmed } from "../kit/forms.js";
import { containing } from "../kit/matching.js";
import { pick } from "../kit/picker.js";
import { COLLECTIONS } from "../lists/collections.js";
import { GALLERIES } from "../lists/galleries.js";
import { mayTakeOffSale, soldAmong, spellSold } from "../sales/sold.js";
import { api, may, session } from "../session.js";
import { awaitsApproval, isHidden } from "./photo.js";
import { PRIVATE_TAGS, tagPhotos, TAGS, untagPhotos } from "./tags.js";

// Undo draws each photo again, which takes a while for many.
const DELETED_UNASKED = 20;

const some = (test) => (photos) => photos.some((photo) => photo.editable && test(photo));
const editable = some(() => true);

export const restoring = (photos) => inBulk("Restoring", photos, ({ id }) => api("POST", `/v2/photos/${id}/restore?fields=id`));
export const trashing = (photos) => inBulk("Deleting", photos, ({ id }) => api("DELETE", `/v2/photos/${id}`));

export function photoActions() {
  const hasTags = hasPart("hail");
  return [
    may("photo_moderate") && { label: "Approve", icon: "check", when: (photos) => photos.some(awaitsApproval), run: approve },
    hasTags && { label: "Tag", icon: "tag", when: editable, run: (...given) => tagPhotos(TAGS, ...given) },
    { label: "Delete", icon: "trash", key: "Delete", when: editable, run: remove },
    ...listActions(),
    { label: "Caption", when: editable, run: caption },
    hasTags && { label: "Add a private tag", when: editable, run: (...given) => tagPhotos(PRIVATE_TAGS, ...given) },
    hasTags && { label: "Remove a tag", when: some(({ tags }) => tags.length), run: untagPhotos },
    { label: "Move or copy to a group", when: editable, run: transfer },
    { label: "Hide", when: some((photo) => !isHidden(photo)), run: hide },
    may("photo_moderate") && { label: "Unhide", when: (photos) => photos.some(isHidden), run: unhide },
  ];
}

export function listActions() {
  const kinds = [session.me.id !== null && hasPart("500px") && GALLERIES, hasPart("fylr") && COLLECTIONS].filter(Boolean);
  return kinds.map((kind) => ({ label: `Add to a ${kind.noun}`, run: (photos, wall) => addTo(kind, photos, wall) }));
}

const patching = (doing, photos, changesOf) =>
  inBulk(doing, photos, (photo) => api("PATCH", `/v2/photos/${photo.id}?fields=id`, changesOf(photo)));

function settle(wall, outcome, what, undo) {
  announce(outcome, what, undo);
  wall.clearSelection();
  return wall.catchUp();
}

const moderate = async (photos, wall, moderation, doing, what) =>
  settle(wall, await patching(doing, photos, () => ({ moderation })), what);
const approve = (photos, wall) => moderate(photos.filter(awaitsApproval), wall, "approved", "Approving", "approved");
const unhide = (photos, wall) => moderate(photos.filter(isHidden), wall, "approved", "Unhiding", "no longer hidden");

async function hide(photos, wall) {
  const what = may("photo_moderate") ? "hidden" : "hidden. Only an admin can unhide a photo";
  if (await mayTakeOffSale(photos, { moderation: "hidden" })) await moderate(photos, wall, "hidden", "Hiding", what);
}

async function caption(photos, wall) {
  const before = new Map(photos.map(({ id, caption }) => [id, caption]));
  const [common, ...others] = new Set(before.values());
  const captioned = counted(photos.filter(({ caption }) => caption).length, "photo");
  const fields = [field("Caption", "caption", others.length ? "" : common, { lines: 3, maxlength: 2000 })];
  const about = others.length > 0 && `It replaces the captions that are on ${captioned}.`;
  const changes = await ask({ title: `Caption ${counted(photos.length, "photo")}`, about, fields, verb: "Save" });
  if (!changes || (!others.length && changes.caption === (common ?? ""))) return;
  const mayErase = () => confirmed(`Remove the captions of ${captioned}?`, "You left the caption empty.", "Remove captions");
  if (!changes.caption && others.length && !(await mayErase())) return;
  const outcome = await patching("Saving", photos, () => changes);
  const undo = async () => settle(wall, await patching("Undoing", outcome.done, ({ id }) => ({ caption: before.get(id) })), "as before");
  await settle(wall, outcome, changes.caption ? "captioned" : "left without a caption", undo);
}

async function remove(photos, wall) {
  const sold = await soldAmong(photos);
  const question = `Delete ${counted(photos.length, "photo")}?`;
  const keeping = "Deleted photos stay in the trash for 30 days.";
  const warning = sold.length ? `${spellSold(sold, photos)}, and a buyer can no longer download what you delete. ` : "";
  if ((sold.length || photos.length > DELETED_UNASKED) && !(await confirmed(question, warning + keeping, "Delete"))) return;
  const outcome = await trashing(photos);
  wall.remove(outcome.done);
  const undo = async () => {
    announce(await restoring(outcome.done), "restored");
    await wall.catchUp();
  };
  announce(outcome, "moved to the trash", undo);
  await wall.catchUp();
}

async function transfer(photos, wall) {
  const title = `Move ${counted(photos.length, "photo")} to a group`;
  const group = await pickGroup({ title, verb: "Continue", fields: [tick("Copy, and leave these where they are", "copy")] });
  if (!group) return;
  const { copy } = group.values;
  const sold = copy ? [] : await soldAmong(photos.filter((photo) => photo.group !== group.GroupId));
  const reason = sold.length ? await askWhyMoved(sold, photos) : {};
  if (!reason) return;
  const send = (photo) => {
    const Misfiled = reason.why === "misfiled" && sold.includes(photo) ? true : undefined;
    return api("PUT", `/v1/Photo/${photo.id}`, { GroupId: group.GroupId, DoCopy: copy, Misfiled }, { once: copy });
  };
  await settle(wall, await inBulk(copy ? "Copying" : "Moving", photos, send), `${copy ? "copied" : "moved"} to “${group.name}”`);
}

function askWhyMoved(sold, photos) {
  const reasons = [
    ["tidying", "No: buyers keep them"],
    ["misfiled", "Yes: they belong to another client"],
  ];
  const hint = "Buyers of a whole group lose a misfiled photo. Whoever picked it by itself keeps it.";
  const fields = [choice("Were they in the wrong group?", "why", reasons, "tidying", hint)];
  return ask({ title: "Move sold photos", about: `${spellSold(sold, photos)}.`, fields, verb: "Move" });
}

async function addTo(kind, photos, wall) {
  const known = kind.all();
  const list = await pick({
    title: `Add ${counted(photos.length, "photo")} to a ${kind.noun}`,
    verb: "Add",
    noun: kind.noun,
    find: async (words) => (await known).filter((each) => each.mayArrange).filter(containing(words)),
    create: (name) => kind.create({ name }),
  });
  if (!list) return;
  const added = await kind.add(list, photos.map(({ id }) => id));
  const there = photos.length - added;
  const news = [added && `${counted(added, "photo")} added to “${list.name}”`, there && `${counted(there, "photo")} ${there === 1 ? "was" : "were"} in ${added ? "it" : `“${list.name}”`} already`];
  toast(news.filter(Boolean).join(". "));
  wall.clearSelection();
}
