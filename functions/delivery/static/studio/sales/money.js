// Amounts, which the API gives in a currency's minor unit.

import { mistake } from "../kit/forms.js";
import { readAmount } from "./amounts.js";

/** The server's table, as browsers round some currencies to fewer decimals than ISO 4217 gives them. */
export const DECIMALS = new Map(
  document.body.dataset.decimals
    .trim()
    .split(" ")
    .map((entry) => [entry.slice(0, 3), Number(entry[3])]),
);

export function spellMoney(cents, { Currency, Decimals }) {
  if (!Currency) return "";
  const digits = { minimumFractionDigits: Decimals, maximumFractionDigits: Decimals };
  return (cents / 10 ** Decimals).toLocaleString("en", { style: "currency", currency: Currency, ...digits });
}

/** An empty text is null. */
export function centsIn(typed, unit) {
  const { cents, problem } = readAmount(typed, unit);
  if (problem) throw mistake(problem);
  return cents;
}
