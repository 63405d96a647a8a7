// The photos that the customer's passes cover, and their downloads.

import { byId } from "../common/dom.js";
import { call, Failure, fileOfClip, pause, save, saveAfterAnother, saveClip } from "../common/http.js";
import { toast } from "../common/toast.js";
import { noticeOf } from "./notices.js";
import { examine } from "./passes.js";
import { explaining } from "./server.js";
import { visit } from "./visit.js";
import { t } from "./words.js";

const SLOWEST_POLL = 2000;
const BETWEEN_DOWNLOADS = 1500;

/** It fires `change`. */
export class Purchases extends EventTarget {
  /** A pass for the whole group, if there is one. */
  whole;
  /** Those that are shown apart from the wall, which with a whole pass is itself the customer's. */
  photos = [];
  /** Brings the page up to date with what each pass is worth now. */
  refresh = async () => {};
  #passes = new Map();

  constructor() {
    super();
    byId("download-all").onclick = explaining(() => downloadAll(this, byId("download-originals").hidden ? "original" : "jpeg"));
    byId("download-originals").onclick = explaining(() => downloadAll(this, "original"));
  }

  /** The fewest that cover everything. */
  get passes() {
    return [...new Set([this.whole, ...this.#passes.values()].filter(Boolean))];
  }

  take(working) {
    [this.photos, this.#passes] = [[], new Map()];
    this.whole = working.find(({ outline }) => outline.bought === "all")?.pass;
    const largestFirst = [...working].sort((one, other) => other.photos.length - one.photos.length);
    for (const { pass, photos } of largestFirst) {
      const fresh = photos.filter(({ id, moved }) => !this.#passes.has(id) && (moved || !this.whole));
      for (const { id } of fresh) this.#passes.set(id, pass);
      this.photos.push(...fresh);
    }
    this.photos.forEach((photo) => this.notice(photo));
    this.dispatchEvent(new Event("change"));
  }

  /** Few people can open a HEIC or a RAW file. Once one is seen, downloads are JPEGs unless originals are asked for. */
  notice(photo) {
    if (photo.has_jpeg) byId("download-originals").hidden = false;
  }

  covers(id) {
    return Boolean(this.whole) || this.#passes.has(id);
  }

  passFor(id) {
    return this.#passes.get(id) ?? this.whole;
  }

  announce(outline) {
    const count = this.photos.length + (this.whole ? outline.count : 0);
    byId("purchases").hidden = !count;
    if (byId("zip-progress").hidden) say(t("full_size", { count }));
  }

  // A link to an original lasts an hour or two and a page may stay open longer, so it is asked for now.
  download = explaining(async ({ id, name, video }, asOriginal = false) => {
    const pass = this.passFor(id);
    const { Original, Jpeg, Motion, Video } = await call("GET", `/v1/Photo/${id}`, { secret: pass }).catch((error) => {
      if (![401, 403, 404].includes(error.status)) throw error;
      return {};
    });
    if (!Original) {
      const finding = await examine(pass);
      toast(finding.problem ? noticeOf(finding) : t("photo_withdrawn"), "problem");
      return this.refresh();
    }
    if (video && !video.live) {
      const file = fileOfClip(Original, Video); // Its JPEG is only its poster.
      return file ? saveClip(file, name) : toast(t("clip_failed"), "problem");
    }
    await (asOriginal || !Jpeg ? save(Original) : saveJpeg(Jpeg, Original));
    if (Motion) await saveAfterAnother(Motion);
  });
}

async function saveJpeg(jpeg, original) {
  try {
    await save(jpeg);
  } catch (error) {
    if (error.status !== 400) throw error;
    await save(original);
    toast(t("original_instead"), "problem");
  }
}

/** One zip for each pass, as a zip is made for one. A pass that has ended is told of, and holds up no other. */
async function downloadAll(purchases, format) {
  const [button, progress] = [byId("download-all"), byId("zip-progress")];
  if (!progress.hidden) return;
  button.setAttribute("aria-disabled", true);
  Object.assign(progress, { hidden: false, value: 0 });
  let [withoutJpeg, outcome] = [0, t("zip_failed")];
  try {
    say(t("zip_packing"));
    await purchases.refresh();
    const tried = new Set();
    for (let pass; (pass = purchases.passes.find((each) => !tried.has(each))); tried.add(pass)) {
      if (tried.size) await pause(BETWEEN_DOWNLOADS);
      say(t("zip_packing"));
      try {
        const job = await zip(pass, format, (percent) => {
          progress.value = percent;
          byId("zip-percent").textContent = `${Math.round(percent)}%`;
        });
        withoutJpeg += job.without_jpeg ?? 0;
        await save(job.output.url);
        outcome = t("zip_downloading") + (withoutJpeg ? ` ${t("zip_originals_instead", { count: withoutJpeg })}` : "");
      } catch (error) {
        await purchases.refresh();
        if (purchases.passes.includes(pass)) throw error;
      }
      say(outcome);
    }
  } catch (error) {
    say(t("zip_failed"));
    throw error;
  } finally {
    button.removeAttribute("aria-disabled");
    progress.hidden = true;
    byId("zip-percent").textContent = "";
  }
}

async function zip(pass, format, onProgress) {
  const { Status } = await call("POST", `/v1/Group/${visit.groupId}/Zip`, { secret: pass, body: { Format: format } });
  for (let wait = 300; ; wait = Math.min(wait * 1.3, SLOWEST_POLL)) {
    const job = await call("GET", Status);
    if (job.step === "finished") return job;
    if (job.step === "error") throw new Failure(422, job.message);
    onProgress(job.percent);
    await pause(wait);
  }
}

function say(text) {
  byId("purchases-status").textContent = text;
}
