// Narrowing a list that the page already has, by what someone types.

/** @param {string} text */
const folded = (text) =>
  text
    .normalize("NFKD")
    .replace(/[\p{Mn}'‘’ʼ`]/gu, "")
    .toLowerCase();

/**
 * Case, accents and apostrophes don't count.
 * @param {string} words
 */
export const containing = (words) => (/** @type {{name: string}} */ choice) =>
  folded(choice.name).includes(folded(words));
