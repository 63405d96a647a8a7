// Readings of a camera's clock, as `YYYY-MM-DDTHH:MM:SS`. They are in no zone, so no change of clocks moves them.

/** @param {string} reading Whatever follows its seconds is passed over. */
export const secondsOf = (reading) => Date.parse(`${reading.slice(0, 19)}Z`) / 1000;

/** @param {number} seconds */
export const readingOf = (seconds) => new Date(seconds * 1000).toISOString().slice(0, 19);

/**
 * @param {string} reading
 * @param {number} seconds
 */
export const shifted = (reading, seconds) => readingOf(secondsOf(reading) + seconds);

/**
 * Such as `UTC+02:00`.
 * @param {number} seconds
 */
export const spellOffset = (seconds) =>
  seconds ? `UTC${seconds < 0 ? "−" : "+"}${readingOf(Math.abs(seconds)).slice(11, 16)}` : "UTC";

/**
 * Such as `1 h 30 min later`.
 * @param {number} seconds
 */
export function spellShift(seconds) {
  const size = Math.abs(seconds);
  const counts = { d: size / 86_400, h: (size / 3600) % 24, min: (size / 60) % 60, s: size % 60 };
  const parts = Object.entries(counts).flatMap(([unit, count]) => (count >= 1 ? `${Math.floor(count)} ${unit}` : []));
  return `${parts.join(" ")} ${seconds > 0 ? "later" : "earlier"}`;
}
