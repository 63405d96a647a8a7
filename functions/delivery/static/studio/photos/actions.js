// What can be done to selected photos, in whichever view they are. See bar.js for an action's shape.

import { counted } from "../../common/dom.js";
import { hasPart } from "../../common/http.js";
import { toast } from "../../common/toast.js";
import { pickGroup } from "../groups/choosing.js";
import { announce, inBulk } from "../kit/bulk.js";
import { field, tick } from "../kit/controls.js";
import { ask, confirmed } from "../kit/forms.js";
import { containing, pick } from "../kit/picker.js";
import { COLLECTIONS } from "../lists/collections.js";
import { GALLERIES } from "../lists/galleries.js";
import { soldAmong } from "../sales/sold.js";
import { api, may, session } from "../session.js";
import { isHidden, mayEdit } from "./shapes.js";
import { PRIVATE_TAGS, tagPhotos, TAGS, untagPhotos } from "./tags.js";

// Undo draws each photo again, which takes a while for many.
const DELETED_UNASKED = 20;

const some = (test) => (photos) => photos.some((photo) => mayEdit(photo) && test(photo));
const editable = some(() => true);
// To approve a hidden photo would also unhide it.
const awaitsApproval = ({ image }) => image?.status === "pending" && !image.hidden;
const isTagged = ({ image }) => image && image.tags.length + image.private_tags.length > 0;

export const restoring = (photos) => inBulk("Restoring", photos, ({ id }) => api("POST", `/v1/images/${id}/restore`));

export function photoActions() {
  const deleting = { label: "Delete", icon: "trash", key: "Delete", when: editable, run: remove };
  const moving = { label: "Move or copy to a group", when: editable, run: transfer };
  if (!hasPart("hail")) return [deleting, ...listActions(), moving];
  return [
    may("photo_moderate") && { label: "Approve", icon: "check", when: some(awaitsApproval), run: approve },
    { label: "Tag", icon: "tag", when: editable, run: (...given) => tagPhotos(TAGS, ...given) },
    deleting,
    ...listActions(),
    { label: "Caption", when: editable, run: caption },
    { label: "Add a private tag", when: editable, run: (...given) => tagPhotos(PRIVATE_TAGS, ...given) },
    { label: "Remove a tag", when: (photos) => photos.every(({ image }) => image) && some(isTagged)(photos), run: untagPhotos },
    moving,
    { label: "Hide", when: some((photo) => !isHidden(photo)), run: editing("Hiding", "hidden", { hidden: true }) },
    may("photo_moderate") && {
      label: "Unhide",
      when: some(isHidden),
      run: (photos, wall) => editing("Unhiding", "no longer hidden", { hidden: false })(photos.filter(isHidden), wall),
    },
  ];
}

export function listActions() {
  const kinds = [session.me.id !== null && hasPart("500px") && GALLERIES, hasPart("fylr") && COLLECTIONS].filter(Boolean);
  return kinds.map((kind) => ({ label: `Add to a ${kind.noun}`, run: (photos, wall) => addTo(kind, photos, wall) }));
}

function editing(doing, what, changes) {
  return async (photos, wall) => {
    const edit = async (photo) => (photo.image = await api("PUT", `/v1/images/${photo.id}`, changes));
    announce(await inBulk(doing, photos, edit), what);
    wall.clearSelection();
    await wall.options.onEdited?.();
  };
}

const approve = (photos, wall) => editing("Approving", "approved", { status: "approved" })(photos.filter(awaitsApproval), wall);

async function caption(photos, wall) {
  const fields = [
    field("Caption", "caption", photos.length === 1 ? photos[0].image?.caption : "", { lines: 3, maxlength: 2000 }),
  ];
  const about = "It replaces any caption that is there.";
  const changes = await ask({ title: `Caption ${counted(photos.length, "photo")}`, about, fields, verb: "Save" });
  if (changes) await editing("Saving", "captioned", changes)(photos, wall);
}

async function remove(photos, wall) {
  const sold = await soldAmong(photos);
  const question = `Delete ${counted(photos.length, "photo")}?`;
  const keeping = "Deleted photos stay in the trash for 30 days, and leave their galleries and collections for good.";
  const which = photos.length === 1 ? "This photo has" : `${sold.length} of these ${sold.length === 1 ? "has" : "have"}`;
  const warning = sold.length ? `${which} been sold, and a buyer can no longer download what you delete. ` : "";
  if ((sold.length || photos.length > DELETED_UNASKED) && !(await confirmed(question, warning + keeping, "Delete"))) return;
  const isGone = (error) => error.status === 404 || Promise.reject(error);
  const root = hasPart("hail") ? "/v1/images" : "/v1/Photo";
  const outcome = await inBulk("Deleting", photos, ({ id }) => api("DELETE", `${root}/${id}`).catch(isGone));
  wall.remove(outcome.done);
  const undo = async () => {
    announce(await restoring(outcome.done), "restored");
    await Promise.all([wall.load(), wall.options.onCounted?.()]);
  };
  announce(outcome, "moved to the trash", hasPart("hail") ? undo : undefined);
  await wall.options.onCounted?.();
}

async function transfer(photos, wall) {
  const title = `Move ${counted(photos.length, "photo")} to a group`;
  const group = await pickGroup({ title, verb: "Continue", fields: [tick("Copy, and leave these where they are", "copy")] });
  if (!group) return;
  const { copy } = group.values;
  const send = ({ id }) => api("PUT", `/v1/Photo/${id}`, { GroupId: group.GroupId, DoCopy: copy }, { once: copy });
  announce(await inBulk(copy ? "Copying" : "Moving", photos, send), `${copy ? "copied" : "moved"} to “${group.name}”`);
  wall.clearSelection();
  await Promise.all([wall.load(), wall.options.onCounted?.()]);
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
  const { added, problem } = await kind.add(
    list,
    photos.map(({ id }) => id),
  );
  toast([`${counted(added, "photo")} added to “${list.name}”`, problem].filter(Boolean).join(". "), problem ? "problem" : "news");
  wall.clearSelection();
}
