// A photo as the studio holds it: that of `/v2`, with the names that tiles and the lightbox read.

import { placeholder } from "../../common/thumbhash.js";

/** @import { Schema } from "api" */
/** @typedef {ReturnType<typeof toShown>} Photo */

/** What a wall needs. The details panel asks for the rest. */
export const FIELDS = [
  ...["revision", "state", "filename", "width", "height", "thumbhash", "urls", "video", "caption", "tags"],
  ...["taken_at", "created_at", "trashed_at", "group", "arrangement"],
  ...["visibility", "moderation", "favourite", "editable"],
].join();

/** @param {Schema<"v2.Photo">} photo */
export function toShown(photo) {
  const { filename, thumbhash, urls, video } = photo;
  // In the trash a photo has no files, so its placeholder is all there is to show.
  const blur = urls["500"] || !thumbhash ? null : placeholder(thumbhash);
  return {
    ...photo,
    name: filename || "Unnamed photo",
    small: blur ?? urls["500"],
    medium: blur ?? urls["1000"],
    large: blur ?? urls["2000"],
    video: video && { live: false, problem: false, ...video, path: urls.video ?? null },
  };
}

/**
 * PicThrive's API spells a photo's id as a UUID, whose low 53 bits are the number that the others use.
 * @param {string} uuid
 */
export const idOf = (uuid) => String(BigInt(`0x${uuid.replaceAll("-", "")}`) % 2n ** 53n);

/** @param {Photo} photo */
export const isHidden = ({ moderation }) => moderation === "hidden";

/** @param {Photo} photo */
export const awaitsApproval = ({ moderation }) => moderation === "pending" || moderation === "held";

/**
 * Whether its group's link leaves it out.
 * @param {Pick<Photo, "moderation" | "visibility">} photo
 */
export const isOffSale = ({ moderation, visibility }) =>
  moderation === "hidden" || moderation === "held" || visibility === "private";

/**
 * The badge that says why customers don't see it, if they don't.
 * @param {Photo} photo
 */
export const whyOffSale = (photo) =>
  isOffSale(photo) && (isHidden(photo) ? "Hidden" : photo.moderation === "held" ? "Held" : "Private");
