// Downloading one photo's files.

import { save, saveAfterAnother, saveClip } from "../../common/http.js";
import { reread } from "./reading.js";

/** @import { Photo } from "./photo.js" */

/**
 * One who may not have the original, which can name its place, gets the best rendition.
 * @param {Photo} photo
 */
export const bestFileOf = ({ urls, video, large }) =>
  urls.original ?? (video && !video.live && video.path ? video.path : large);

/** @param {Photo} photo */
export async function saveOriginals(photo) {
  const { urls, name } = await reread(photo); // Its links may have expired while the tab stood open.
  const file = bestFileOf(photo);
  await (file === urls.video ? saveClip(file, name) : save(file));
  if (urls.motion) await saveAfterAnother(urls.motion);
}
