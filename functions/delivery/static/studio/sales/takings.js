// What was received and refunded: on a chosen day, or else today and this month.

/** @import { Schema } from "api" */

import { counted, element } from "../../common/dom.js";
import { spellDay, today } from "../calendar.js";
import { dotted, panel } from "../kit/parts.js";
import { withQuery } from "../place.js";
import { api } from "../session.js";
import { spellMoney } from "./money.js";
import { METHODS } from "./order.js";

/** @typedef {Schema<"sales.Takings">} Sums */

const MINUTE = 60_000;

/** @type {(days: Record<string, string>) => Promise<Sums>} */
const sumsOf = (days) => api("GET", withQuery("/v1/Order/Takings", days));

export class Takings {
  #spans = element("div", { class: "takings" });
  #shown = "";
  #latest = 0;
  node = panel("Takings", "Of all groups, by the day on which the money moved.", this.#spans);

  /** @param {string} chosen A day, or empty. */
  async read(chosen) {
    const request = ++this.#latest;
    const day = chosen || today();
    const ofDay = await sumsOf({ When: day });
    // A month has many rows, so it is read only when today's sums change, and once a minute for a late word from Stripe.
    const seen = JSON.stringify([chosen, day, ofDay, Math.floor(Date.now() / MINUTE)]);
    if (seen === this.#shown) return;
    const ofMonth = chosen ? null : await sumsOf({ From: `${day.slice(0, 8)}01`, To: day });
    if (request !== this.#latest) return;
    this.#shown = seen;
    this.#spans.replaceChildren(
      spanOf(chosen ? spellDay(day) : "Today", ofDay.Totals, ofDay.Takings),
      ofMonth ? spanOf("This month", ofMonth.Totals, []) : "",
    );
  }
}

/**
 * @param {string} name
 * @param {Sums["Totals"]} totals
 * @param {Sums["Takings"]} byMethod One day's, so that the till can be counted.
 */
function spanOf(name, totals, byMethod) {
  const figures = totals.flatMap((total) => {
    const spell = (/** @type {number} */ cents) => spellMoney(cents, total);
    const movements = dotted(
      total.NumPayments > 0 && `${spell(total.ReceivedCents)} in ${counted(total.NumPayments, "payment")}`,
      total.NumRefunds > 0 && `${spell(total.RefundedCents)} back in ${counted(total.NumRefunds, "refund")}`,
    );
    const methods = byMethod
      .filter(({ Currency }) => Currency === total.Currency)
      .map(({ Method, NetCents }) => `${METHODS[Method]} ${spell(NetCents)}`);
    return [
      element("p", { class: "figure" }, spell(total.NetCents)),
      element("p", { class: "hint" }, movements),
      methods.length > 0 && element("p", { class: "hint" }, dotted(...methods)),
    ];
  });
  const content = totals.length ? figures : [element("p", { class: "muted" }, "Nothing taken")];
  return element("div", { role: "group", "aria-label": name }, element("h3", {}, name), ...content);
}
