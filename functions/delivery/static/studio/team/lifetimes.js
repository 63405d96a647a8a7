// How long a new key or sign-in link may last.

const DAY_SECONDS = 86_400;
/** @type {[number, string][]} */
const LIVES = [
  [1, "A day"],
  [30, "30 days"],
  [180, "6 months"],
  [365, "A year"],
];

/**
 * The choices, each a number of days and its text. The first, with no number, is the longest.
 * The server lets nothing outlast the credential that asks for it, so only that can be offered.
 * @param {number | null} ownEnd When the credential in use expires.
 * @param {number} now
 * @param {(unix: number) => string} spell
 * @returns {[number | "", string][]}
 */
export function lifetimes(ownEnd, now, spell) {
  if (ownEnd === null) return [["", "Until revoked"], ...LIVES];
  return [["", `Until ${spell(ownEnd)}`], ...LIVES.filter(([days]) => now + days * DAY_SECONDS < ownEnd)];
}
