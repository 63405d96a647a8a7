// What an open view becomes when someone else deletes the thing that it shows.

import { backTo, nothing, titleOf } from "./parts.js";

/**
 * @param {{node: HTMLElement}} page
 * @param {string} noun
 * @param {[label: string, href: string]} back
 */
export function showGone({ node }, noun, back) {
  if (node.dataset.gone) return;
  node.dataset.gone = noun;
  node.replaceChildren(backTo(...back), titleOf("Deleted"), nothing("trash", `This ${noun} has been deleted`));
}
