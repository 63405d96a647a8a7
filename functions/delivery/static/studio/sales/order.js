// One order, and what can be done to it.

import { counted, element } from "../../common/dom.js";
import { toast } from "../../common/toast.js";
import { moment, shortDay, today } from "../calendar.js";
import { shareFreshLink } from "../groups/passes.js";
import { button, chip, field, menu } from "../kit/controls.js";
import { ask, confirmed, mistake } from "../kit/forms.js";
import { backTo, dotted, line, panel, titleOf } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { api, may } from "../session.js";
import { actorNames } from "../team/names.js";
import { eraseBuyerOf } from "./erasure.js";
import { spellMoney } from "./money.js";

export const STATES = { pending: "Waiting", paid: "Paid", refunded: "Refunded", discarded: "Discarded" };
export const METHODS = { counter: "At the counter", card: "By card", code: "Prepaid code", pass: "Pass" };

export const buyerOf = (order) => order.Name || order.Email || order.Reference || (order.Erased ? "Erased buyer" : "No name");
export const totalOf = (order) => (order.TotalCents ? spellMoney(order.TotalCents, order) : "");
export const isAtCounter = (order) => order.State === "pending" && order.Method === "counter";

export function stateChip({ State, Void, Expired, Revoked }) {
  const ending = State === "paid" && ((Void && "Being refunded") || (Expired && "Link expired") || (Revoked && "Link revoked"));
  return ending ? chip(ending) : chip(STATES[State], { paid: "good", pending: "warm" }[State]);
}

/** Why a paid order's links don't work, if they don't. */
function linkProblemOf({ State, Void, Expired, Revoked }) {
  if (State !== "paid") return "";
  if (Void) return "This order could no longer be delivered when it was paid. It unlocks nothing, and is being refunded.";
  if (Expired) return "This order’s link has expired. To let the buyer in again, issue a new pass in the group.";
  return Revoked ? "This order’s link is revoked, so the buyer can’t download their photos. A fresh link lets them in again." : "";
}

const decide = (order, NewState) => api("PUT", `/v1/Purchase/Pending/${order.OrderId}`, { NewState });

export async function approve(order) {
  await decide(order, "approved");
  toast(`Order ${order.Number} approved`);
}

export function discard(order) {
  const about = `${buyerOf(order)} gets no photos, and can order again.`;
  return confirmed(`Discard order ${order.Number}?`, about, "Discard order", () => decide(order, "discarded"));
}

function refund(order, path) {
  const owed = order.ReceivedCents - order.RefundedCents;
  const total = owed > 0 && spellMoney(owed, order);
  const money = total ? (order.Method === "card" ? `Stripe pays ${total} back to the card. ` : `Hand ${total} back yourself. `) : "";
  const codes = order.Tokens.length ? "Its prepaid codes stay used. " : "";
  const about = `${money}${codes}The buyer’s links and zips stop working. This can’t be undone.`;
  return confirmed(`Refund order ${order.Number}?`, about, "Refund order", async () => {
    // The server answers a second refund as it did the first, and two people would each hand the money back.
    if ((await api("GET", path)).State === "refunded") throw mistake("This order has been refunded already");
    await api("POST", `${path}/Refund`);
  });
}

async function resend(order, path) {
  const fields = [field("Email address", "Email", order.Email, { inputmode: "email", autocapitalize: "off", required: "", maxlength: 254 })];
  const about = order.Erased
    ? "This buyer was erased. The address that you give is kept with the order, until you erase it again."
    : "The receipt goes out again, with a fresh link. Correct the address if it was mistyped.";
  const send = async ({ Email }) => {
    const isCorrected = Email !== order.Email;
    if (!isCorrected && (await api("GET", path)).Email !== Email)
      throw mistake("The order’s address has just been changed or erased. Cancel, and look again");
    await api("POST", `${path}/Link`, { Send: true, Email: isCorrected ? Email : undefined });
    return Email;
  };
  const address = await ask({ title: "Resend the link", about, fields, verb: "Send" }, send);
  if (address) toast(`The link is on its way to ${address}`);
}

export async function showOrder(page) {
  const path = `/v1/Order/${page.id}`;
  const [{ Mail }, nameOf] = await Promise.all([api("GET", "/v1/Payments"), actorNames()]);
  let [shown, latest] = ["", 0];
  const focusTitle = () => page.node.querySelector("h1").focus({ preventScroll: true });
  const then = (action) => async () => {
    await action().finally(look);
    if (document.activeElement === document.body) focusTitle();
  };

  async function look() {
    const request = ++latest;
    const order = await api("GET", path);
    const seen = JSON.stringify([order, today()]);
    if (request !== latest || seen === shown || page.signal.aborted) return;
    shown = seen;
    const hadFocus = page.node.contains(document.activeElement);
    page.node.replaceChildren(...partsOf(order, { path, Mail, nameOf, then }));
    document.title = `${buyerOf(order)} · Studio`;
    if (hadFocus) focusTitle();
  }
  await look();
  keepLooking(page, look);
}

function partsOf(order, { path, Mail, nameOf, then }) {
  const mayLink = order.State === "paid" && !order.Void && !order.Expired;
  const title = titleOf(
    buyerOf(order),
    element("span", {}, `Order ${order.Number}`, stateChip(order)),
    isAtCounter(order) &&
      button(
        "Approve",
        then(() => approve(order)),
        { kind: "primary" },
      ),
    isAtCounter(order) &&
      button(
        "Discard",
        then(() => discard(order)),
      ),
    mayLink &&
      Mail &&
      button(
        "Resend",
        then(() => resend(order, path)),
      ),
    mayLink &&
      button(
        "Fresh link",
        then(() => shareFreshLink(order.OrderId)),
        { icon: "qr", kind: order.Revoked ? "primary" : "" },
      ),
    order.State === "paid" &&
      may("money_manage") &&
      button(
        "Refund",
        then(() => refund(order, path)),
      ),
    menu("More for this order", () => [
      may("money_manage") &&
        (order.Name || order.Email || order.Reference) && { label: "Erase the buyer’s details", run: then(() => eraseBuyerOf(order)), kind: "grave" },
    ]),
  );
  const facts = {
    Total: dotted(totalOf(order), order.RefundedCents > 0 && `${spellMoney(order.RefundedCents, order)} refunded`),
    "Way to pay": dotted(METHODS[order.Method], order.Processing && "the bank has yet to answer"),
    Email: order.Email,
    Reference: order.Reference,
    Codes: order.Tokens.join(", "),
    "Stripe’s payment": order.PaymentId,
    Ends: order.ExpiresUnix && shortDay(order.ExpiresUnix),
  };
  const terms = Object.entries(facts).flatMap(([name, value]) =>
    value ? [element("dt", {}, name), element("dd", { dir: "auto" }, value)] : [],
  );
  const groups = order.Groups.map(({ GroupId, Name, Whole, NumPhotos }) => {
    const show = !Whole && element("a", { class: "button", href: `#/groups/${GroupId}?order=${order.OrderId}` }, "Show them");
    return line(
      element("a", { href: `#/groups/${GroupId}` }, Name || "Unnamed group"),
      Whole ? "The whole group" : counted(NumPhotos, "photo"),
      show,
    );
  });
  const history = order.History.map(({ State, AtUnix, By }) =>
    line(STATES[State], dotted(moment(AtUnix), nameOf(By.Kind, By.Id))),
  );
  const lines = (items) => element("ul", { class: "lines", role: "list" }, ...items);
  const panels = [
    panel("Details", "", element("dl", {}, ...terms)),
    panel("Photos", "", lines(groups)),
    panel("History", "", lines(history)),
  ];
  const problem = linkProblemOf(order);
  return [backTo("Orders", "#/orders"), title, problem && element("p", { class: "notice" }, problem), ...panels];
}
