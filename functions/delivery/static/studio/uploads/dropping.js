// Takes files that are dropped or chosen: into a group, or as a new one.

import { counted, element } from "../../common/dom.js";
import { icon } from "../../common/icons.js";
import { reporting, toast } from "../../common/toast.js";
import { nameOf, pickGroup } from "../groups/choosing.js";
import { inBulk } from "../kit/bulk.js";
import { button, muted, row } from "../kit/controls.js";
import { goTo } from "../place.js";
import { api } from "../session.js";
import { ACCEPTED, chosenFiles, droppedFiles, mostBytesOf, NO_CLIPS, TAKES_CLIPS } from "./folders.js";
import { isOwnFolder, lateSection } from "./late_folders.js";
import { unreadable } from "./sending.js";
import { sha256Of } from "./slots.js";
import { uploaderFor } from "./uploader.js";

const MOST_HASHES = 5000;

export function dropzoneFor(groupId) {
  const words = element(
    "div",
    { class: "grow" },
    element("strong", {}, "Drop a folder here"),
    muted(`Its subfolders become sections. JPEG, RAW, HEIC, PNG, TIFF${TAKES_CLIPS ? ", clips, Live Photos" : ""} and more.`),
  );
  const buttons = row(
    folderButton("Choose a folder", groupId),
    chooser("Choose photos", groupId, { accept: ACCEPTED, multiple: "" }),
  );
  return element("div", { id: "dropzone", class: "dropzone", "data-group": groupId }, icon("upload"), words, buttons);
}

/** With no group, the folder becomes one. */
export const folderButton = (label, groupId) => chooser(label, groupId, { webkitdirectory: "" });

function chooser(label, groupId, attributes) {
  const input = element("input", { type: "file", hidden: "", ...attributes });
  input.onchange = reporting(() => {
    const found = chosenFiles(input.files);
    input.value = "";
    return upload(groupId, found);
  });
  return element(
    "span",
    { class: "chooser" },
    button(label, () => input.click()),
    input,
  );
}

async function upload(given, found) {
  const aside = found.sidecars.length ? ". Sidecars are not read in the studio, but “safelight upload” reads them" : "";
  const clips = found.clips.length ? `, and ${NO_CLIPS}` : "";
  if (!found.photos.length) toast(`There are no photos in that${clips}${aside}`, "problem");
  const groupId = given ?? (found.photos.length && (await groupFor(found))?.GroupId);
  if (!groupId) return;
  if (given && !(await placeIfLate(given, found))) return;
  goTo(`#/groups/${groupId}`);
  await uploaderFor(groupId).add(found);
}

/** Puts a subfolder that comes after the rest in one section. False if the user stopped that. */
async function placeIfLate(groupId, { folders, photos, paired }) {
  if (!photos.length || !folders.length) return true;
  const path = `/v1/Group/${groupId}`;
  const [{ Name }, { Sections }] = await Promise.all([api("GET", path), api("GET", `${path}/Section`)]);
  const subfolders = photos.map(({ subfolder }) => subfolder).filter(Boolean);
  const sectionIf = (isOwn) => lateSection(folders, subfolders, { group: Name, sections: Sections.map((each) => each.Name), isOwn });
  let isOwn = false;
  if (crypto.subtle && sectionIf(true) !== sectionIf(false)) {
    const { done, wasStopped } = await hashAll(photos);
    if (wasStopped) return false;
    isOwn = isOwnFolder(new Set(done.map(({ sha256 }) => sha256)), (await api("GET", `${path}/Photo`)).Photos ?? []);
  }
  const section = sectionIf(isOwn);
  if (section) for (const photo of [...photos, ...paired]) photo.section = section;
  return true;
}

const fits = ({ file }) => file.size <= mostBytesOf(file);
const hashAll = (photos) => inBulk("Reading the folder", photos.filter(fits), async (photo) => (photo.sha256 = await sha256Of(photo.file)));

/** The server knows a folder by its files' hashes, so one that is dropped again goes where it went before. */
async function groupFor({ name, photos }) {
  if (!name.trim() || !crypto.subtle || !photos.some(fits)) return pickGroup({ title: `Upload ${counted(photos.length, "photo")}`, verb: "Upload" });
  const { done, wasStopped } = await hashAll(photos);
  if (wasStopped) return null;
  if (!done.length) throw unreadable();
  const Sha256s = done.slice(0, MOST_HASHES).map(({ sha256 }) => sha256);
  const { Group, IsNew, Namesake } = await api("POST", "/v1/Group/Folder", { Name: name, Sha256s });
  if (!IsNew) toast(`This folder belongs to “${nameOf(Group)}”, so only what is missing is sent`);
  if (Namesake) toast(`This is not the folder of “${nameOf(Namesake)}”, so it has its own group. To add to a group, drop on it`);
  return Group;
}

/** A drop lands on the group under it, or else on the open one, or else makes one. */
const targetOf = (event) =>
  event.target.closest?.("[data-group]") ?? document.querySelector("#dropzone") ?? document.querySelector("#view");

function highlight(node) {
  for (const other of document.querySelectorAll(".dropping")) if (other !== node) other.classList.remove("dropping");
  node?.classList.add("dropping");
}

async function onDrop(event) {
  if (document.querySelector("dialog[open]")) toast("Close this window first, then drop the photos", "problem");
  else await upload(targetOf(event).dataset.group, await droppedFiles(event.dataTransfer));
}

export function acceptDrops() {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  // A thumbnail that is dragged within the page also counts as a file.
  addEventListener("dragstart", (event) => event.target.closest?.("img, a") && event.preventDefault());
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    highlight(targetOf(event));
  });
  addEventListener("dragleave", (event) => event.relatedTarget || highlight(null));
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    highlight(null);
    reporting(onDrop)(event);
  });
}
