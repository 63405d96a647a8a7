// Puts the quote into words: the total, what each code pays for, and what the buyer would lose or miss.

import { byId, element } from "../common/dom.js";
import { icon } from "../common/icons.js";
import { basket } from "./basket.js";
import { keptCodes, removeCodes } from "./codes.js";
import { hasUnansweredOrder } from "./order_request.js";
import { quote } from "./quote.js";
import { explain } from "./server.js";
import { money, t } from "./words.js";

/** @import { Schema } from "api" */

export function showTotal() {
  const { answer, isAsking } = quote;
  const total = answer ? answer.Currency && money(answer.TotalCents, answer) : isAsking ? "…" : "";
  byId("total").textContent = byId("basket-price").textContent = total;
  const notes = (answer ? notesOn(answer) : [whyNoTotal()]).filter(Boolean);
  byId("total-notes").replaceChildren(...notes.map((note) => element("p", {}, note)));
  // Redrawing what is the same would take the focus from its button.
  const rows = keptCodes().map(rowFor);
  if (rows.map((row) => row.textContent).join("") !== byId("codes").textContent) byId("codes").replaceChildren(...rows);
}

/** @param {Schema<"sales.Quote">} answer */
function notesOn({ Groups: [{ Whole }], NumOwned, Tokens }) {
  const { earlier } = quote;
  const lost = Tokens.reduce((sum, code) => sum + code.NumLost, 0);
  return [
    earlier && t("price_changed", { price: money(earlier.TotalCents, earlier) }),
    NumOwned && t("owned_left_out", { count: NumOwned }),
    Whole && !basket.isWhole && t("basket_cap"),
    !Whole && basket.isWhole && t("no_later_photos"),
    lost && t("code_loses", { count: lost }),
  ];
}

function whyNoTotal() {
  if (hasUnansweredOrder()) return t("order_unanswered");
  if (quote.isAsking) return "";
  const lacksPrice = !quote.failure || quote.failure.answer?.Reason === "no_price";
  if (!lacksPrice) return explain(quote.failure);
  return t(keptCodes().length > quote.unused.size ? "codes_short" : "code_needed");
}

/** @param {string} code */
function rowFor(code) {
  const onclick = () => {
    removeCodes([code]);
    byId("code").focus();
    quote.renew();
  };
  const remove = { type: "button", class: "button", "aria-label": `${t("remove")} ${code}`, onclick };
  return element("li", {}, element("button", remove, code, icon("close")), element("p", {}, partOf(code)));
}

/** @param {string} code */
function partOf(code) {
  const spent = quote.answer?.Tokens.find(({ Token }) => Token === code);
  if (!spent) return quote.unused.has(code) ? t(quote.unused.get(code)) : "";
  if (spent.NumPhotos === -1) return t("code_covers_all");
  return t(spent.NumLost ? "code_covers_less" : "code_covers", { count: spent.NumPaid, worth: spent.NumPhotos });
}
