// What the studio gives the player of clips.

import { reread } from "./reading.js";

/** @type {Record<string, string>} */
const WORDS = {
  clip: "clip",
  clip_converting: "This clip is being converted. It will play here when that is done.",
  clip_failed: "The clip could not be loaded.",
  clip_unplayable: "This clip can’t be played.",
  live: "Live",
  live_photo: "Live Photo",
  play_motion: "Play the Live Photo",
  try_again: "Try again",
};

export const videos = { t: (/** @type {string} */ key) => WORDS[key], update: reread };
