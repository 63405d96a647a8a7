// A dialog that holds a list, and keeps it current while it is open.

import { element } from "../../common/dom.js";
import { muted } from "./controls.js";
import { closer, sheet } from "./forms.js";
import { keepLooking } from "./polling.js";

/**
 * @param {object} content
 * @param {string} content.title
 * @param {string} content.about
 * @param {{node: Node, reload(): Promise<void>, refresh(): Promise<void>}} content.listing
 * @param {(Node | false)[]} [content.tools]
 */
export async function showListing({ title, about, listing, tools = [] }) {
  // The buttons come first, as the list grows while it is scrolled.
  const top = element("div", { class: "row sheet-tools" }, muted(about), ...tools, closer("Done"));
  const dialog = sheet(title, element("div", { class: "fields" }, top, listing.node), { class: "sheet wide" });
  const open = new AbortController();
  dialog.addEventListener("close", () => open.abort());
  keepLooking(open, () => listing.refresh());
  await listing.reload();
}
