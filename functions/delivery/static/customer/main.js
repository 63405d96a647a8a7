// The customer's page. Its parts appear from the top down, so nothing that is on screen moves.

import { wearBrand } from "../common/branding.js";
import { byId } from "../common/dom.js";
import { addIcons, drawIcons } from "../common/icons.js";
import { toast } from "../common/toast.js";
import { keepCurrent } from "./arrivals.js";
import { basket } from "./basket.js";
import { Contents } from "./contents.js";
import { passGate } from "./gate.js";
import { showHero } from "./hero.js";
import { offerJumps } from "./jumps.js";
import { showNotices } from "./notices.js";
import { hasUnansweredOrder, sendKeptOrder } from "./order_request.js";
import { offerLostLinkIfMailed, showWaitingOrder } from "./orders.js";
import { examinePasses, noteShown } from "./passes.js";
import { keepPlace } from "./place.js";
import { Purchases } from "./purchases.js";
import { explain, explaining, fetchOutline } from "./server.js";
import { openShop } from "./shop.js";
import { hangPhotos } from "./viewing.js";
import { visit } from "./visit.js";
import { t } from "./words.js";

const working = (findings) => findings.filter((finding) => finding.outline);
const openerOf = (findings) => findings.find(({ outline }) => outline?.bought === "all") ?? working(findings)[0];

async function open() {
  if (hasUnansweredOrder()) await finishLastOrder();
  let findings = await examinePasses();
  const waiting = findings.find((finding) => finding.order);
  const hasNotices = showNotices(findings);
  noteShown(findings);
  if (waiting) showWaitingOrder(Object.assign(waiting, { isWatched: true }));
  if (visit.isClosed && !openerOf(findings)) return showClosed();

  const purchases = new Purchases();
  let outline = openerOf(findings)?.outline ?? visit.outline ?? (await passGate());
  showPurchases(findings, outline, purchases); // A grid can't be laid out until it has a width.
  const { wall, viewing } = hangPhotos(purchases);
  const hang = (place) => wall.show(new Contents(outline, basket.owned), place);
  offerJumps(wall);
  // If it is the pass that has ended, the page says so and goes on without it.
  wall.addEventListener("trouble", ({ detail }) => (detail.status === 401 ? purchases.refresh() : toast(explain(detail), "problem")));
  const { place, viewed } = keepPlace(wall, viewing, () => [visit.pass, working(findings).length, Boolean(waiting)].join());
  await hang(place);
  // What a buyer came for must not lie hidden below a cover that fills the screen.
  if (!place && outline.cover?.given && (hasNotices || waiting || (visit.pass && purchases.photos.length))) byId("main").scrollIntoView();
  if (viewed) await viewing.reopen(viewed);

  let shown = JSON.stringify([outline, findings]);
  purchases.refresh = keepCurrent(outline, async () => {
    // The viewer counts its way through the photos, so they keep still while it is open.
    if (byId("lightbox").open) return outline;
    const found = await examinePasses(findings);
    // Without a pass the page may need its Pin, or be closed.
    if (openerOf(findings) && !openerOf(found)) return new Promise(() => location.reload());
    const latest = openerOf(found)?.outline ?? (await fetchOutline());
    if (byId("lightbox").open || JSON.stringify([latest, found]) === shown) return outline;
    const endedBefore = findings.filter(({ problem }) => problem).length;
    [outline, findings] = [latest, found];
    showNotices(findings);
    noteShown(findings);
    showPurchases(findings, outline, purchases);
    await hang();
    shown = JSON.stringify([outline, findings]);
    if (findings.filter(({ problem }) => problem).length > endedBefore) byId("pass-problem").scrollIntoView({ block: "center" });
    return outline;
  });
  if (!visit.isClosed) await explaining(openShop)({ hasWaitingOrder: Boolean(waiting) });
}

/** Its answer was lost. If it was placed, this brings the same order's pass. */
async function finishLastOrder() {
  try {
    visit.pass = (await sendKeptOrder()).Pass;
    visit.hasCancelled = false;
    history.replaceState(null, "", `#pass=${visit.pass}`);
  } catch (error) {
    toast(t(hasUnansweredOrder() ? "order_unanswered" : "order_failed"), "problem");
    if (error.status === undefined) throw error;
  }
}

function showPurchases(findings, outline, purchases) {
  visit.bearer = openerOf(findings)?.pass ?? visit.pinKey;
  purchases.take(working(findings));
  basket.owned = new Set(purchases.photos.filter((photo) => !photo.moved).map((photo) => photo.id));
  showFrame(outline, purchases);
  const ids = basket.picks.ids.filter((id) => !purchases.covers(id));
  const isWhole = basket.isWhole && !(openerOf(findings) && !basket.onOffer);
  if (ids.length < basket.picks.size || isWhole !== basket.isWhole) basket.set({ isWhole, ids });
}

function showFrame(outline, purchases) {
  showHero(outline);
  purchases.announce(outline);
  basket.onOffer = purchases.whole ? 0 : Math.max(0, outline.count - basket.owned.size);
  basket.changed();
  byId("toolbar").hidden = !outline.count && !purchases.photos.length;
  byId("previews").hidden = !purchases.whole && !basket.onOffer;
  byId("previews").classList.toggle("owned", Boolean(purchases.whole));
  byId("previews-heading").hidden = Boolean(purchases.whole) || (!visit.groupId && !visit.checkoutUrl && outline.cover?.sharp);
  if (basket.owned.size) byId("previews-title").textContent = t("more_from_shoot");
  byId("nothing-yet").hidden = outline.count > 0 || basket.owned.size > 0 || visit.isClosed;
  byId("footer").hidden = false;
}

function showClosed() {
  byId("closed").hidden = byId("footer").hidden = false;
  offerLostLinkIfMailed();
}

/** The link goes without its pass, which would give the photos away. */
async function share() {
  const url = location.origin + location.pathname;
  if (navigator.share) return navigator.share({ title: document.title, url }).catch(() => {});
  await navigator.clipboard.writeText(url);
  toast(t("link_copied"));
}

addIcons({
  basket: "M5.5 8.5h13l1 11.5h-15zM9 11V7a3 3 0 0 1 6 0v4",
  down: "M6.5 9.5L12 15l5.5-5.5",
  heart: "M12 19.5C6.5 15.5 4 12.7 4 9.5a4.2 4.2 0 0 1 8-1.8 4.2 4.2 0 0 1 8 1.8c0 3.2-2.5 6-8 10z",
  lock: "M6 10.5h12v9H6zM8.5 10.5V8a3.5 3.5 0 0 1 7 0v2.5",
  pause: "M7 5.5h3v13H7zM14 5.5h3v13h-3z",
  play: "M8 5.5v13l10.5-6.5z",
  share: "M12 14.5V4M8.5 7.5L12 4l3.5 3.5M8 11H5.5v9h13v-9H16",
});
drawIcons();
wearBrand();
addEventListener("hashchange", () => location.reload());
// Back from a shop or a card's page, the browser may show the page as it was before the order.
addEventListener("pageshow", (event) => event.persisted && location.reload());
byId("reload").onclick = () => location.reload();
byId("enter").onclick = () => byId("main").scrollIntoView({ behavior: matchMedia("(prefers-reduced-motion)").matches ? "auto" : "smooth" });
Object.assign(byId("share"), { hidden: !navigator.share && !navigator.clipboard, onclick: explaining(share) });
open().catch((error) => {
  byId("trouble").hidden = false;
  byId("trouble-reason").textContent = explain(error);
  if (error.status === undefined) throw error;
});
