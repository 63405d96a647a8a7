// Upload URLs. Each reserves a photo in the group and lasts an hour, so they are asked for only as needed.
// A request names each file's hash, so that the group takes a file once, however often its folder is dropped.

import { pathOf } from "../groups/choosing.js";
import { sectionNamed } from "../groups/sections.js";
import { api } from "../session.js";
import { unreadable } from "./sending.js";

const BATCH = 25;
const USABLE_MILLISECONDS = 50 * 60_000;

/** A slot's `standing` is `wanted`, or why the file is not: `present`, `deleted`, `moved`, or `refused` with a `reason`. */
export class Slots {
  #group;
  #upcoming;
  #asking = null;
  #holders = new Map(); // By hash: the upload that brings that file, or null if the group has it.
  #sectionIds = new Map();

  /** `upcoming()` gives the uploads that are still to be sent, in order. */
  constructor(groupId, upcoming) {
    this.#group = { GroupId: groupId };
    this.#upcoming = upcoming;
  }

  /** The server knows a file by its hash only if it came with one, so the group's listing has a say too. */
  async lookAtGroup(underWay) {
    const { Photos = [] } = await api("GET", pathOf(this.#group, "/Photo"));
    this.#holders = new Map([
      ...Photos.map(({ Sha256 }) => [Sha256, null]),
      ...underWay().map((upload) => [upload.sha256, upload]),
    ]);
    this.#sectionIds.clear();
  }

  async provide(upload) {
    if (upload.slot && Date.now() > upload.slot.usableUntil) await release(upload);
    while (!upload.slot) await (this.#asking ??= this.#ask().finally(() => (this.#asking = null)));
  }

  async #ask() {
    const lacking = this.#upcoming().filter((upload) => !upload.slot);
    const AddAgain = lacking[0].addAgain;
    const batch = [];
    for (const upload of lacking.filter(({ addAgain }) => addAgain === AddAgain).slice(0, BATCH)) {
      if (await this.#isNew(upload)) batch.push(upload);
    }
    if (!batch.length) return;
    const SectionIds = [];
    for (const { section } of batch) SectionIds.push(await this.#idOfSection(section));
    const Sha256s = batch.map(({ sha256 }) => sha256).filter(Boolean);
    const wanted = { AddPhotos: batch.length, FileNames: batch.map(({ file }) => file.name), SectionIds, Sha256s, AddAgain };
    const { AddedPhotos } = await api("POST", pathOf(this.#group, "/Photo"), wanted);
    AddedPhotos.forEach(({ PhotoId, UploadUrl, Sha256, Standing = "wanted", Reason }, at) => {
      const upload = Sha256 ? batch.find(({ sha256 }) => sha256 === Sha256) : batch[at];
      upload.slot = { photoId: PhotoId, url: UploadUrl, standing: Standing, reason: Reason };
      if (UploadUrl) upload.slot.usableUntil = Date.now() + USABLE_MILLISECONDS;
    });
  }

  async #isNew(upload) {
    if (!crypto.subtle) return true; // Browsers offer hashing only over HTTPS and on localhost.
    try {
      upload.sha256 ??= await sha256Of(upload.file);
    } catch {
      upload.slot = { refusal: unreadable() };
      return false;
    }
    if (!this.#holders.has(upload.sha256)) this.#holders.set(upload.sha256, upload);
    if (this.#holders.get(upload.sha256) !== upload) upload.slot = { standing: "present" };
    return !upload.slot;
  }

  async #idOfSection(name) {
    if (name && !this.#sectionIds.has(name)) this.#sectionIds.set(name, (await sectionNamed(this.#group, name)).SectionId);
    return this.#sectionIds.get(name) ?? 0;
  }
}

export async function sha256Of(file) {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", await file.arrayBuffer()));
  return [...digest].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Gives back an upload's place in the group. A photo that did arrive is kept, and its slot marked `isReady`. */
export async function release(upload) {
  const path = `/v1/Photo/${upload.slot.photoId}`;
  try {
    upload.slot.isReady = (await api("GET", path)).Status === "ready";
    if (upload.slot.isReady) return;
    await api("DELETE", path);
  } catch (error) {
    if (error.status !== 404) throw error;
  }
  upload.slot = null;
}
