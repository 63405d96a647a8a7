// One group: its heading, what can be done to it, its uploads and its photos.

import { counted } from "../../common/dom.js";
import { Failure, hasPart, urlOf } from "../../common/http.js";
import { toast } from "../../common/toast.js";
import { offerUndo } from "../kit/bulk.js";
import { button, chip, menu } from "../kit/controls.js";
import { confirmed } from "../kit/forms.js";
import { backTo, titleOf } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { shareLink } from "../kit/share.js";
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
import { showSections } from "./sections.js";
import { askForSettings } from "./settings.js";

export async function showGroup(page) {
  const group = await api("GET", `/v1/Group/${page.id}`);
  if (group.Deleted) throw new Failure(404, "That group has been deleted");
  const say = () => title.say(nameOf(group), factsOf(group), group.HasPin && chip("PIN"), group.Listed && chip("Listed"));
  const refresh = async () => {
    Object.assign(group, await api("GET", pathOf(group)));
    say();
    photos.wall.refresh();
  };
  const photos = new GroupPhotos(page, group, refresh);
  const reload = async () => page.signal.aborted || refresh().then(() => photos.load());
  const isOwn = mayChange(group);
  const sells = hasPart("sales") && may("order_manage");

  const title = titleOf(
    "",
    "",
    isOwn && favouritesButton(group, photos),
    button("Share", () => share(group), { icon: "qr", kind: "primary" }),
    may("pass_manage") && button("Passes", () => showPasses(group, photos.wall.selection.ids), { icon: "key" }),
    isOwn && button("Settings", async () => (await askForSettings(group)) && reload(), { icon: "edit" }),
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
    dropzoneFor(group.GroupId),
    uploadListFor(group.GroupId, page.signal),
    photos.jumps,
    photos.wall.node,
  );
  say();
  whenUploaded(page.signal, async (groupId, arrived) => {
    if (groupId === group.GroupId) await Promise.all([photos.add(arrived), refresh()]);
  });
  await photos.load();
  keepLooking(page, async () => {
    // Colleagues upload too, and a restored group's photos come back one by one.
    if (uploaderFor(group.GroupId).isBusy) return;
    if ((await api("GET", pathOf(group))).Count !== photos.wall.photos.length) await reload();
  });
  if (!page.query.order) return;
  const { Groups } = await api("GET", `/v1/Order/${encodeURIComponent(page.query.order)}`);
  photos.pointOut(Groups.flatMap(({ PhotoIds }) => PhotoIds ?? []));
}

function share({ Token, HasPin }) {
  const about = `Anyone with this link ${HasPin ? "and the PIN " : ""}sees watermarked previews. They need no account.`;
  return shareLink({ title: "Share with customers", about, link: urlOf(`/g/${Token}`), codePath: `/g/${Token}/qr.svg` });
}

async function remove(group) {
  const { Orders } = await salesOf(group.GroupId);
  const sold = Orders ? `Its photos have been sold in ${counted(Orders, "order")}, and those buyers lose their downloads. ` : "";
  const about = `${sold}Its link stops working, and ${counted(group.Count, "photo")} will go to the trash for 30 days.`;
  const deleting = () => (uploaderFor(group.GroupId).stop(), api("DELETE", pathOf(group)));
  if (!(await confirmed(`Delete “${nameOf(group)}”?`, about, "Delete group", deleting))) return;
  goTo("#/groups");
  offerUndo("Group deleted", async () => {
    await api("POST", pathOf(group, "/Restore"));
    goTo(`#/groups/${group.GroupId}`);
    toast("Group restored. Its photos are on their way back");
  });
}
