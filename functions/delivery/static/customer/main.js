// The customer's page. Its parts appear from the top down, so nothing that is on screen moves.

import { wearBrand } from "../common/branding.js";
import { byId } from "../common/dom.js";
import { call, hasPart } from "../common/http.js";
import { addIcons, drawIcons } from "../common/icons.js";
import { recall, remember } from "../common/stored.js";
import { toast } from "../common/toast.js";
import { watchOutline } from "./arrivals.js";
import { basket } from "./basket.js";
import { Contents } from "./contents.js";
import { passGate } from "./gate.js";
import { showHero } from "./hero.js";
import { offerJumps } from "./jumps.js";
import { offerLostLink, showWaitingOrder } from "./orders.js";
import { examinePasses } from "./passes.js";
import { Purchases } from "./purchases.js";
import { explain, explaining } from "./server.js";
import { openShop } from "./shop.js";
import { hangPhotos } from "./viewing.js";
import { visit } from "./visit.js";
import { t } from "./words.js";

const PLACE_KEY = `place.${visit.token}`;

async function open() {
  const findings = await examinePasses();
  const working = findings.filter((finding) => finding.outline);
  const waiting = findings.find((finding) => finding.order);
  const problem = findings.find((finding) => finding.pass === visit.pass)?.problem;
  if (problem && !visit.hasCancelled) showPassProblem(problem);
  if (waiting) showWaitingOrder(waiting);
  visit.passes = findings.filter((finding) => !finding.problem).map(({ pass }) => pass);
  if (visit.isClosed && !working.length) return showClosed();

  const purchases = new Purchases(working);
  const opener = working.find(({ pass }) => pass === purchases.whole) ?? working[0];
  visit.bearer = opener?.pass ?? null;
  const outline = opener?.outline ?? visit.outline ?? (await passGate());
  basket.owned = new Set(purchases.photos.filter((photo) => !photo.moved).map((photo) => photo.id));
  if (purchases.whole) basket.set({ isWhole: false, ids: [] });
  else basket.picks.set(basket.picks.ids.filter((id) => !basket.owned.has(id)));

  showFrame(outline, purchases); // A grid can't be laid out until it has a width.
  const wall = hangPhotos(purchases);
  const hang = (latest, place) => wall.show(new Contents(latest, basket.owned), place);
  offerJumps(wall);
  wall.addEventListener("trouble", ({ detail }) => toast(explain(detail), "problem"));
  const place = keepPlace(wall, [visit.pass, working.length, Boolean(waiting)].join());
  await hang(outline, place);
  // What a buyer came for must not lie hidden below a cover that fills the screen.
  if (!place && outline.cover?.given && (problem || waiting || (visit.pass && purchases.photos.length))) byId("main").scrollIntoView();
  watchOutline(outline, (latest) => {
    showFrame(latest, purchases);
    return hang(latest);
  });
  if (!purchases.whole && !visit.isClosed) await explaining(openShop)({ hasWaitingOrder: Boolean(waiting) });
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

async function showClosed() {
  byId("closed").hidden = byId("footer").hidden = false;
  if (hasPart("sales") && (await call("GET", `/v1/Purchase/Offer?GroupId=${visit.groupId}`)).Mail) offerLostLink();
}

function showPassProblem(problem) {
  byId("pass-problem").hidden = false;
  byId("pass-reason").textContent = t(problem);
}

/** Returns the place to go back to. Someone whose `standing` as a buyer has changed starts at the top, where it says so. */
function keepPlace(wall, standing) {
  history.scrollRestoration = "manual";
  const kept = recall("sessionStorage", PLACE_KEY);
  let place = kept?.standing === standing ? kept.place : null;
  // A page that is being left may be laid out differently, so it is not measured then.
  wall.addEventListener("draw", () => (place = wall.place));
  const keep = () => remember("sessionStorage", PLACE_KEY, { standing, place });
  addEventListener("pagehide", keep);
  document.addEventListener("visibilitychange", keep);
  return place;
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
