// Tells a buyer why photos that were theirs are not shown.

import { byId, element } from "../common/dom.js";
import { visit } from "./visit.js";
import { t } from "./words.js";

/**
 * @typedef {object} Finding What a pass is worth, as passes.js finds it.
 * @property {string} pass
 * @property {{ named: number }} [outline]
 * @property {object[]} [photos]
 * @property {string} [problem] A key of the catalogue.
 * @property {string} [number] Its order's.
 * @property {boolean} [isOldNews]
 */

/**
 * Returns whether there are any.
 * @param {Finding[]} findings
 */
export function showNotices(findings) {
  const sentences = [...new Set(findings.map(noticeOf))].filter(Boolean);
  const shown = byId("pass-reasons");
  byId("pass-problem").hidden = !sentences.length;
  if (shown.textContent !== sentences.join("")) {
    shown.replaceChildren(...sentences.map((sentence) => element("p", {}, sentence)));
  }
  return sentences.length > 0;
}

/** @param {Finding} finding */
export function noticeOf({ pass, outline, photos = [], problem, number, isOldNews }) {
  if (!problem) return outline && photos.length < outline.named ? t("bought_withdrawn") : "";
  const isThisLink = pass === visit.pass;
  if (isOldNews || (isThisLink && visit.hasCancelled && problem === "order_discarded")) return "";
  if (problem.startsWith("order_")) return t(problem, { number });
  return isThisLink ? `${t(problem)} ${t("pass_advice", { brand: visit.brand })}` : t("earlier_pass_ended");
}
