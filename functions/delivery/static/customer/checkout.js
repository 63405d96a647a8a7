// The hand-over to the brand's own shop. docs/pages.md gives its format.

import { toast } from "../common/toast.js";
import { basket } from "./basket.js";
import { visit } from "./visit.js";
import { t } from "./words.js";

// Keeps the address within the 8 KB that web servers commonly allow.
const MOST_NAMED = 350;

export async function handOver() {
  // The customer is told of photos that have gone before leaving for the shop.
  if (!basket.isWhole && basket.size <= MOST_NAMED && (await basket.picks.check())) return;
  const isEverything = visit.groupId && basket.size === basket.onOffer;
  // Someone who owns part of a group is asked to pay only for the rest, wherever that can be named.
  if (isEverything && (!basket.owned.size || basket.size > MOST_NAMED)) location.assign(addressFor("all"));
  else if (basket.size > MOST_NAMED) toast(t(visit.groupId ? "most_or_whole" : "most", { count: MOST_NAMED }), "problem");
  else if (basket.size) location.assign(addressFor(await basket.ids()));
}

/** `photos` is a list of ids, or "all". */
function addressFor(photos) {
  const url = new URL(visit.checkoutUrl);
  const ours = [visit.groupId && `group=${visit.groupId}`, `token=${visit.token}`, `photos=${photos}`];
  url.search = [url.search.slice(1), ...ours].filter(Boolean).join("&");
  return url.href;
}
