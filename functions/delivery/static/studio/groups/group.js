// One group: its heading, what can be done to it, its uploads and its photos.

import { counted } from "../../common/dom.js";
import { Failure, hasPart, urlOf } from "../../common/http.js";
import { offerUndo } from "../kit/bulk.js";
import { button, chip, menu } from "../kit/controls.js";
import { confirmed } from "../kit/forms.js";
import { showGone } from "../kit/gone.js";
import { backTo, titleOf } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { shareLink } from "../kit/share.js";
import { isOffSale } from "../photos/photo.js";
import { goTo } from "../place.js";
import { askForCodes } from "../sales/codes.js";
import { askForGroupPrices } from "../sales/prices.js";
import { salesOf } from "../sales/sold.js";
import { api, may } from "../session.js";
import { dropzoneFor } from "../uploads/dropping.js";
import { uploadListFor } from "../uploads/upload_list.js";
import { uploaderFor, whenUploaded } from "../uploads/uploader.js";
import { factsOf, mayChange, nameOf, pathOf } from "./choosing.js";
import { showClocks } from "./clocks.js";
import { download } from "./downloading.js";
import { favouritesButton } from "./favourites.js";
import { askForAddresses } from "./mailing.js";
import { showPasses } from "./passes.js";
import { GroupPhotos } from "./photos.js";
import { restoreGroup } from "./restoring.js";
import { sectionsOf, showSections } from "./sections.js";
import { askForSettings } from "./settings.js";

export async function showGroup(page) {
  const group = await api("GET", `/v1/Group/${page.id}`);
  if (group.Deleted) throw new Failure(404, "That group has been deleted");
  const say = () => title.say(nameOf(group), factsOf(group), group.HasPin && chip("PIN"), group.Listed && chip("Listed"));
  let reading = Promise.resolve();
  const readAgain = async (arrived) => {
    const fresh = await api("GET", pathOf(group));
    if (fresh.Deleted) return showGone(page, "group", ["Groups", "#/groups"]);
    const sections = await sectionsOf(group);
    if (page.signal.aborted) return;
    if (page.node.dataset.gone) return dispatchEvent(new Event("hashchange")); // It has been restored.
    for (const name of Object.keys(group)) if (!(name in fresh)) delete group[name];
    Object.assign(group, fresh);
    say();
    photos.arrange(sections, arrived);
  };
  // In turn, so that an older answer never follows a newer one.
  const refresh = (arrived = []) => (reading = reading.catch(() => {}).then(() => readAgain(arrived)));
  const photos = new GroupPhotos(page, group, refresh);
  const reload = () => Promise.all([refresh(), photos.wall.catchUp()]);
  const isOwn = mayChange(group);
  const sells = hasPart("sales") && may("order_manage");

  const title = titleOf(
    "",
    "",
    isOwn && favouritesButton(page, group, photos),
    button("Share", () => share(group, photos.wall.photos), { icon: "qr", kind: "primary" }),
    may("pass_manage") && button("Passes", () => showPasses(group, photos.wall.selection.ids), { icon: "key" }),
    isOwn && button("Settings", async () => (await askForSettings({ ...group })) && reload(), { icon: "edit" }),
    menu("More for this group", () => [
      isOwn && { label: "Sections", run: () => showSections(group, reload) },
      isOwn && { label: "Cameras’ clocks", run: () => showClocks(group, reload) },
      sells && { label: "Orders", run: () => goTo(`#/orders?group=${group.GroupId}`) },
      hasPart("sales") && may("money_manage") && { label: "Prices for this group", run: async () => (await askForGroupPrices(group)) && refresh() },
      sells && { label: "Make prepaid codes", run: () => askForCodes(group) },
      sells && { label: "Email the link", run: () => askForAddresses(group) },
      group.Count > 0 && { label: "Download all", run: () => download(group) },
      may("group_delete") && { label: "Delete group", run: () => remove(group), kind: "grave" },
    ]),
  );
  page.node.append(
    backTo("Groups", "#/groups"),
    title,
    may("photo_upload") ? dropzoneFor(group.GroupId) : "",
    uploadListFor(group.GroupId, page.signal),
    photos.jumps,
    photos.wall.node,
  );
  say();
  await photos.load();
  whenUploaded(page.signal, (groupId) => groupId === group.GroupId && photos.wall.catchUp());
  keepLooking(page, refresh); // The feed tells of photos, but not of a group's own settings and sections.
  if (!page.query.order) return;
  const { Groups } = await api("GET", `/v1/Order/${encodeURIComponent(page.query.order)}`);
  photos.pointOut(Groups.flatMap(({ PhotoIds }) => PhotoIds ?? []));
}

function share({ Token, HasPin }, photos) {
  const unseen = photos.filter(isOffSale).length;
  const fewer = unseen ? ` They won’t see ${unseen} of its ${counted(photos.length, "photo")}, as hidden, held and private ones are left out.` : "";
  const about = `Anyone with this link ${HasPin ? "and the PIN " : ""}sees watermarked previews. They need no account.${fewer}`;
  return shareLink({ title: "Share with customers", about, link: urlOf(`/g/${Token}`), codePath: `/g/${Token}/qr.svg` });
}

async function remove(group) {
  const { Orders } = await salesOf(group.GroupId);
  const sold = Orders ? `Its photos have been sold in ${counted(Orders, "order")}, and those buyers lose their downloads. ` : "";
  const about = `${sold}Its link stops working, and ${counted(group.Count, "photo")} will go to the trash for 30 days.`;
  const deleting = () => (uploaderFor(group.GroupId).stop(), api("DELETE", pathOf(group)));
  if (!(await confirmed(`Delete “${nameOf(group)}”?`, about, "Delete group", deleting))) return;
  goTo("#/groups");
  offerUndo("Group deleted", () => restoreGroup(group));
}
