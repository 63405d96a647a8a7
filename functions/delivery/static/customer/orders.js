// An order that waits to be paid for, and the link to one that has been lost.

import { openDialog } from "../common/back.js";
import { byId } from "../common/dom.js";
import { hasPart, pause } from "../common/http.js";
import { toast } from "../common/toast.js";
import { orderOf } from "./passes.js";
import { explaining, fetchOffer, post } from "./server.js";
import { onSubmit } from "./sheets.js";
import { visit } from "./visit.js";
import { money, spellWait, t } from "./words.js";

const FIRST_WAIT = 2000;
const LONGEST_WAIT = 20_000;

export function showWaitingOrder({ pass, order }) {
  const stage = order.Method === "counter" ? "counter" : order.Processing ? "bank" : "card";
  byId("order").hidden = false;
  byId("order-number").textContent = order.Number;
  byId("order-sum").textContent = `${t("count", { count: order.NumPhotos })} · ${money(order.TotalCents, order)}`;
  byId("order-advice").textContent = t(`order_${stage}`);
  byId("order-pay").hidden = !order.PaymentUrl;
  byId("order-pay").onclick = () => location.assign(order.PaymentUrl);
  byId("order-cancel").hidden = order.Processing;
  byId("order-cancel").onclick = explaining(async () => {
    await orderOf(pass, "Cancel");
    history.replaceState(null, "", location.pathname);
    location.reload();
  });
  watch(pass);
}

async function watch(pass) {
  for (let wait = FIRST_WAIT; ; wait = Math.min(wait * 1.03, LONGEST_WAIT)) {
    await pause(wait);
    const order = !document.hidden && (await orderOf(pass).catch(() => false));
    if (order === false || order?.State === "pending") continue;
    return pass === visit.pass ? location.reload() : location.replace(`#pass=${pass}`);
  }
}

/** For a page that shows no shop, which would have asked for the offer. */
export const offerLostLinkIfMailed = explaining(async () => {
  if (hasPart("sales") && (await fetchOffer()).Mail) offerLostLink();
});

export function offerLostLink() {
  for (const button of document.querySelectorAll(".open-lost")) {
    Object.assign(button, { hidden: false, onclick: () => openDialog(byId("lost")) });
  }
  const form = byId("lost-form");
  const send = async () => {
    const asked = { Email: byId("lost-email").value, GroupId: visit.groupId };
    const { RetryAfterSeconds: wait } = await post("/v1/Purchase/Resend", asked, { secret: null });
    if (wait) return (form.querySelector(".problem").textContent = t("lost_not_again", { when: spellWait(wait) }));
    byId("lost").close();
    toast(t("lost_sent"));
  };
  onSubmit(form, send, (error) => error.status === 429 && !error.mayPass && t("lost_too_often", { when: spellWait(error.retryAfterSeconds) }));
}
