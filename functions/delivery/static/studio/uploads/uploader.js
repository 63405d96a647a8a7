// A group's uploads. Each goes from waiting through sending and processing to ready or failed, unless it is skipped.

import { Failure, persistently } from "../../common/http.js";
import { reporting } from "../../common/toast.js";
import { api } from "../session.js";
import { isClip, mostBytesOf } from "./folders.js";
import { sendParts } from "./parts.js";
import { put } from "./sending.js";
import { goesInParts, release, Slots } from "./slots.js";
import { Watcher } from "./watching.js";

const LANES = 4;
const UNDER_WAY = ["waiting", "sending", "processing"];
const REDRAW_MILLISECONDS = 120;
const GATHERING_MILLISECONDS = 600;
const uploaders = new Map();
const watcher = new Watcher();

/** Fires `change` soon after any upload has moved on, and `photo` with each one that is ready. */
export const news = new EventTarget();

export function uploaderFor(groupId) {
  if (!uploaders.has(groupId)) uploaders.set(groupId, new Uploader(groupId));
  return uploaders.get(groupId);
}

export const allUploaders = () => [...uploaders.values()];
export const isAnySending = () => allUploaders().some((each) => each.inState("waiting", "sending").length);

/** Calls `show(groupId)` when photos have become ready there, once for several. */
export function whenUploaded(signal, show) {
  const due = new Set();
  const flush = (groupId) => {
    if (!signal.aborted) reporting(show)(groupId);
    due.delete(groupId);
  };
  const gather = ({ detail: { GroupId } }) => {
    if (!due.has(GroupId)) setTimeout(flush, GATHERING_MILLISECONDS, GroupId);
    due.add(GroupId);
  };
  news.addEventListener("photo", gather, { signal });
}

const noneSkipped = () => ({
  sidecars: [],
  clips: [],
  others: [],
  unreadable: [],
  paired: [],
  present: [],
  deleted: [],
  moved: [],
  refused: [],
});

class Uploader {
  uploads = [];
  skipped = noneSkipped();
  #looking = 0; // Drops that wait to hear what the group holds.
  #slots;
  #stopper = new AbortController();

  constructor(groupId) {
    this.groupId = groupId;
    this.#slots = new Slots(groupId, () => [...this.inState("sending"), ...this.inState("waiting")]);
  }

  get isBusy() {
    return this.#looking > 0 || this.uploads.some(({ state }) => UNDER_WAY.includes(state));
  }

  inState(...states) {
    return this.uploads.filter((upload) => states.includes(upload.state));
  }

  add({ photos, sidecars, clips, others, unreadable, paired }) {
    if (!this.isBusy) Object.assign(this, { uploads: this.inState("failed"), skipped: noneSkipped() });
    for (const [reason, files] of Object.entries({ sidecars, clips, others, unreadable, paired })) this.skipped[reason].push(...files);
    return this.#takeOn(photos, false);
  }

  /** Sends the files that were skipped for this reason after all. */
  addSkipped(reason) {
    return this.#takeOn(this.skipped[reason].splice(0), reason !== "paired");
  }

  retry(uploads) {
    for (const upload of uploads.filter(({ state }) => state === "failed")) this.#enqueue(upload);
    this.#pump();
  }

  stop() {
    this.#stopper.abort(new Failure(400, "Stopped"));
    this.#stopper = new AbortController();
    for (const upload of this.inState("waiting")) fail(upload, "Stopped");
    changed();
  }

  /** Forgets the uploads that have ended, and gives back the places that failed ones hold. */
  async clear() {
    const holding = this.inState("failed").filter((upload) => upload.slot?.url);
    Object.assign(this, { uploads: this.inState(...UNDER_WAY), skipped: noneSkipped() });
    changed();
    for (const upload of holding) await release(upload);
  }

  /** A file that is dropped again is sent again only if it failed. */
  async #takeOn(photos, addAgain) {
    const { signal } = this.#stopper;
    this.#looking++;
    changed();
    await this.#slots.lookAtGroup(() => this.inState(...UNDER_WAY)).finally(() => (this.#looking--, changed()));
    if (signal.aborted) return;
    const identity = ({ file, section }) => [section, file.name, file.size, file.lastModified].join();
    const known = new Map(this.inState("failed", ...UNDER_WAY).map((upload) => [identity(upload), upload]));
    for (const { file, section, sha256 } of photos) {
      const earlier = known.get(identity({ file, section }));
      known.delete(identity({ file, section }));
      if (earlier?.state === "failed") this.#enqueue(Object.assign(earlier, { file }));
      else if (!earlier) this.uploads.push(this.#enqueue({ file, section, sha256, addAgain, slot: null }));
    }
    this.#pump();
  }

  #enqueue(upload) {
    Object.assign(upload, { state: "waiting", sent: 0, read: 0, reason: "" });
    const most = mostBytesOf(upload.file);
    if (upload.file.size > most) fail(upload, `The file is over the limit of ${(most / 2 ** 20).toLocaleString("en")} MB`);
    return upload;
  }

  #pump() {
    const next = this.inState("waiting").slice(0, LANES - this.inState("sending").length);
    for (const upload of next) upload.state = "sending";
    for (const upload of next) this.#carry(upload);
    changed();
  }

  async #carry(upload) {
    try {
      const { signal } = this.#stopper;
      await persistently(() => this.#send(upload, signal));
      if (upload.slot.standing === "wanted") await this.#awaitPhoto(upload);
      else this.#skip(upload);
    } catch (error) {
      fail(upload, error.message);
      if (error.status === 404 || upload.slot?.refusal) upload.slot = null;
    }
    this.#pump();
  }

  #skip(upload) {
    this.uploads = this.uploads.filter((each) => each !== upload);
    this.skipped[upload.slot.standing].push(upload);
  }

  async #awaitPhoto(upload) {
    Object.assign(upload, { state: "processing", sent: upload.file.size });
    this.#pump();
    const photo = await watcher.outcomeOf(upload.slot.photoId, isClip(upload.file));
    if (photo.Status === "failed") {
      upload.slot.usableUntil = 0; // It would read as failed until a second try ended, so that gets a new one.
      throw new Failure(400, photo.Error);
    }
    upload.state = "ready";
    news.dispatchEvent(new CustomEvent("photo", { detail: photo }));
  }

  async #send(upload, signal) {
    const onRead = (read) => {
      signal.throwIfAborted();
      upload.read = read;
      changed();
    };
    try {
      await this.#slots.provide(upload, onRead);
    } catch (error) {
      // The group is full or gone, or the server out of reach: the files behind would fare no better.
      // A large clip may be refused for its own size, where a smaller file still fits under the cap.
      const isShared = !goesInParts(upload) || error.status !== 400;
      for (const behind of this.inState("waiting")) if (isShared && !behind.slot) fail(behind, error.message);
      throw new Failure(400, error.message);
    }
    if (upload.slot.refusal) throw upload.slot.refusal;
    if (upload.slot.isReady || !upload.slot.url) return;
    const onProgress = (sent) => {
      upload.sent = sent;
      changed();
    };
    try {
      if (goesInParts(upload)) await sendParts(upload.slot.url, upload.file, onProgress, { api, put: (...part) => put(...part, signal) });
      else await put(upload.slot.url, upload.file, onProgress, signal);
    } catch (error) {
      if (error.status !== 403) throw error;
      if (!goesInParts(upload)) upload.slot.usableUntil = 0; // A URL dies early with the credentials that signed it.
      throw new Failure(0, error.message);
    }
  }
}

const fail = (upload, reason) => Object.assign(upload, { state: "failed", sent: 0, reason });

let timer = 0;
function changed() {
  timer ||= setTimeout(() => ((timer = 0), news.dispatchEvent(new Event("change"))), REDRAW_MILLISECONDS);
}
