// The offer above the photos, and the basket's bar and dialog.

import { byId } from "../common/dom.js";
import { call, hasPart } from "../common/http.js";
import { toast } from "../common/toast.js";
import { basket } from "./basket.js";
import { handOver } from "./checkout.js";
import { offerLostLink } from "./orders.js";
import { offerPayment, showTotal } from "./payment.js";
import { reviewIn } from "./review.js";
import { explaining } from "./server.js";
import { visit } from "./visit.js";
import { money, t } from "./words.js";

const price = (cents) => money(cents, basket.offer.Prices);

/** While an order waits to be paid for, no second one can be made. */
export async function openShop({ hasWaitingOrder }) {
  if (visit.groupId && !visit.checkoutUrl && hasPart("sales")) {
    basket.offer = await call("GET", `/v1/Purchase/Offer?GroupId=${visit.groupId}`, { secret: visit.bearer });
  }
  if (basket.offer.Mail) offerLostLink();
  if (hasWaitingOrder) basket.offer = { ...basket.offer, Ways: {} };
  const review = reviewIn(byId("basket-dialog"), basket.picks);
  const open = () => review().then(showTotal);
  const takeAll = () => basket.set({ isWhole: true, ids: basket.picks.ids });

  basket.addEventListener("change", draw);
  byId("pick-all").onclick = byId("take-all").onclick = takeAll;
  byId("basket-whole-undo").onclick = () => basket.set({ isWhole: false, ids: basket.picks.ids });
  byId("basket-clear").onclick = clear;
  byId("basket-review").onclick = open;
  byId("basket-review").hidden = !visit.checkoutUrl;
  byId("basket-checkout").onclick = visit.checkoutUrl ? explaining(handOver) : open;
  byId("hand-over").onclick = explaining(handOver);
  if (!visit.checkoutUrl) offerPayment();
  basket.changed();
  if (visit.code && basket.sells) toast(t("code_ready"));
}

function clear() {
  const before = basket.state;
  basket.set({ isWhole: false, ids: [] });
  byId("previews-title").focus({ preventScroll: true });
  toast(t("basket_emptied"), "news", { label: t("undo"), act: () => basket.set(before) });
}

function draw() {
  const { PhotoCents, GroupCents } = (basket.sells && basket.offer.Prices) || {};
  const terms = [PhotoCents && t("price_each", { price: price(PhotoCents) }), GroupCents && t("price_all", { price: price(GroupCents) })];
  if (!basket.owned.size) byId("previews-title").textContent = t(basket.sells ? "pick_yours" : "previews");
  byId("previews-terms").textContent = terms.filter(Boolean).join(" · ") || t("no_watermark");
  byId("pick-all").classList.toggle("absent", !basket.sells || !visit.groupId);
  byId("basket").hidden = !basket.sells || !basket.size;
  byId("basket-count").textContent = t("picked_count", { count: basket.size });
  byId("basket-price").textContent = basket.cents ? price(basket.cents) : "";
  byId("basket-none").hidden = basket.size > 0;
  byId("basket-picks").hidden = basket.isWhole;
  byId("basket-whole").hidden = !basket.isWhole;
  byId("basket-whole-count").textContent = t("whole_shoot", { count: basket.size });
  byId("basket-cap").hidden = basket.isWhole || !GroupCents || basket.cents !== GroupCents;
  byId("hand-over").hidden = !visit.checkoutUrl || !basket.size;
}
