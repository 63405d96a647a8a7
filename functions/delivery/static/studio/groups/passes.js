// Issuing, listing and revoking a group's passes.

import { counted, element } from "../../common/dom.js";
import { hasPart } from "../../common/http.js";
import { DAY_SECONDS, moment, nowUnix, shortDay } from "../calendar.js";
import { button, chip, choice, field, muted, pair } from "../kit/controls.js";
import { closer, confirmed, formOf, sheet, submit } from "../kit/forms.js";
import { dotted, line, Listing } from "../kit/parts.js";
import { shareLink } from "../kit/share.js";
import { withQuery } from "../place.js";
import { api } from "../session.js";
import { pathOf } from "./choosing.js";

const LIVES = [
  [7, "7 days"],
  [30, "30 days"],
  [365, "A year"],
  ["", "Until revoked"],
];

function sharePass(title, { Url, Pass }) {
  const about = "Whoever has this link can download the originals. It is shown only this once.";
  return shareLink({ title, about, link: Url, codePath: `${Url.split("#")[0]}/qr.svg`, secret: Pass });
}

export async function shareFreshLink(orderId) {
  return sharePass("A fresh link", await api("POST", `/v1/Order/${orderId}/Link`, {}));
}

/** The order is still paid for, so its buyer will want a way back in. */
function offerFreshLink({ PassId, Number }) {
  const about = muted(`Order ${Number} stays paid, but its buyer has no link. Give them a fresh one now, or later from the order.`);
  const toOrder = element("a", { class: "button quiet", href: `#/orders/${PassId}` }, "Open order");
  return new Promise((resolve) => {
    const fresh = button("Fresh link", () => shareFreshLink(PassId).then(() => dialog.close()), { kind: "primary" });
    const buttons = element("div", { class: "row end" }, toOrder, closer("Later"), fresh);
    const dialog = sheet("Link revoked", element("div", { class: "fields" }, about, buttons));
    dialog.addEventListener("close", resolve);
  });
}

export function showPasses(group, selectedIds) {
  const path = pathOf(group, "/Pass");
  const covering = [
    ...(selectedIds.length ? [["some", counted(selectedIds.length, "selected photo")]] : []),
    ["all", "The whole group"],
  ];
  const fields = [
    muted(
      "A pass is a link that lifts the watermark and allows downloads. Give one to a customer who has paid you some other way.",
    ),
    field("For", "Name", "", { maxlength: 255, placeholder: "The customer’s name" }),
    pair(choice("Covers", "covers", covering), choice("Lasts", "days", LIVES, 30)),
  ];
  const form = formOf(fields, [closer("Close"), submit("Issue pass")], async ({ Name, covers, days }) => {
    const PhotoIds = covers === "some" ? selectedIds : undefined;
    const issued = await api("POST", path, { Name, PhotoIds, ExpiresUnix: days ? nowUnix() + days * DAY_SECONDS : undefined });
    dialog.close();
    await sharePass("Pass issued", issued);
  });

  async function revoke(pass) {
    const isBought = Boolean(pass.Method);
    const title = isBought ? `Revoke the link of paid order ${pass.Number}?` : "Revoke this pass?";
    const about = isBought
      ? "The buyer has paid. Every link that they have to this order stops working, the one in their receipt too, and nothing is refunded. You can then give them a fresh link."
      : `Its holder will see only the previews again.${hasPart("sales") ? " Its order stays, under Orders." : ""}`;
    const isRevoked = await confirmed(title, about, "Revoke pass", () => api("DELETE", `${path}/${pass.PassId}`));
    await listing.reload();
    if (isRevoked && isBought && hasPart("sales")) await offerFreshLink(pass).then(listing.reload);
  }

  function itemFor(pass) {
    const { PassId, Number, Method, Name, Reference, PhotoIds, CreatedUnix, ExpiresUnix } = pass;
    const covers = PhotoIds ? counted(PhotoIds.length, "photo") : "The whole group";
    const ends = ExpiresUnix ? `${ExpiresUnix > nowUnix() ? "expires" : "expired"} ${shortDay(ExpiresUnix)}` : "until revoked";
    const order = hasPart("sales") && element("a", { href: `#/orders/${PassId}` }, Method ? `Order ${Number}` : "Its order");
    return line(
      dotted(Name || Reference, covers),
      element("span", {}, order, order && " · ", dotted(moment(CreatedUnix), ends)),
      Method && chip("Paid order", "good"),
      button("Revoke", () => revoke(pass)),
    );
  }
  const read = async () => {
    const passes = [];
    for (let offset = 0; offset !== undefined; ) {
      const { Passes, NextOffset } = await api("GET", withQuery(path, { offset }));
      passes.push(...Passes);
      offset = NextOffset;
    }
    return { items: passes.reverse() };
  };
  const listing = new Listing({ label: "Issued passes", read, itemFor, ifEmpty: () => "" });
  const dialog = sheet("Passes", element("div", { class: "fields" }, form, listing.node));
  return listing.reload();
}
