// The offer above the photos, and the basket's bar and dialog.

import { byId } from "../common/dom.js";
import { hasPart } from "../common/http.js";
import { toast } from "../common/toast.js";
import { basket } from "./basket.js";
import { handOver } from "./checkout.js";
import { offerLostLink } from "./orders.js";
import { offerPayment } from "./payment.js";
import { reviewIn } from "./review.js";
import { explaining, fetchOffer } from "./server.js";
import { visit } from "./visit.js";
import { money, t } from "./words.js";

const price = (cents) => money(cents, basket.offer.Prices);

/** While an order waits to be paid for, no second one can be made. */
export async function openShop({ hasWaitingOrder }) {
  const sellsHere = visit.groupId && !visit.checkoutUrl && hasPart("sales");
  async function takeOffer() {
    const offer = await fetchOffer();
    basket.offer = hasWaitingOrder ? { ...offer, Ways: {} } : offer;
  }
  // Should it fail, the quote still tells the price.
  const renewOffer = () => takeOffer().catch(() => {}).then(() => basket.changed());
  if (sellsHere) await takeOffer();
  if (basket.offer.Mail) offerLostLink();
  const review = reviewIn(byId("basket-dialog"), basket.picks);
  const open = () => {
    review();
    if (sellsHere) renewOffer();
  };

  basket.addEventListener("change", draw);
  byId("pick-all").onclick = () => basket.set({ isWhole: true, ids: basket.picks.ids });
  byId("basket-whole-undo").onclick = () => basket.set({ isWhole: false, ids: basket.picks.ids });
  byId("basket-clear").onclick = clear;
  byId("basket-review").onclick = open;
  byId("basket-review").hidden = !visit.checkoutUrl;
  byId("basket-checkout").onclick = visit.checkoutUrl ? explaining(handOver) : open;
  byId("hand-over").onclick = explaining(handOver);
  if (sellsHere) offerPayment(renewOffer);
  basket.changed();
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
  byId("basket-none").hidden = basket.size > 0;
  byId("basket-picks").hidden = basket.isWhole;
  byId("basket-whole").hidden = !basket.isWhole;
  byId("basket-whole-count").textContent = t(basket.owned.size ? "whole_rest" : "whole_shoot", { count: basket.size });
  byId("hand-over").hidden = !visit.checkoutUrl || !basket.size;
}
