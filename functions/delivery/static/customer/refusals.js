// What the page makes of a quote or an order that fails.

/** @import { Schema } from "api" */

/**
 * @typedef {object} Refusal A `Failure` of http.js.
 * @property {number} status
 * @property {boolean} [mayPass]
 * @property {boolean} [cameFromGateway]
 * @property {Schema<"sales.SalesError">} [answer]
 */

/**
 * Whether the order may have been placed all the same.
 * @param {Refusal} error
 * @param {string} way
 */
export function isUnanswered(error, way) {
  if (!error.answer || error.cameFromGateway || error.answer.Reason === "still_running") return true;
  // An unpaid card order lapses by itself. Holding on to it while Stripe is down would bar the counter too.
  return Boolean(error.mayPass) && way !== "card";
}

/**
 * Asks for a quote, and again without each code that the server refuses. `unused` has the reason for each.
 * @param {string[]} codes
 * @param {(codes: string[]) => Promise<Schema<"sales.Quote">>} ask
 * @returns {Promise<{ answer?: Schema<"sales.Quote">, failure?: Refusal, unused: Map<string, string> }>}
 */
export async function quoteWithUsableCodes(codes, ask) {
  const unused = new Map();
  for (;;) {
    const usable = codes.filter((code) => !unused.has(code));
    try {
      return { answer: await ask(usable), unused };
    } catch (error) {
      const failure = /** @type {Refusal} */ (error);
      if (failure.status === undefined) throw error;
      const { Token, Reason } = failure.answer ?? {};
      if (!Token || !usable.includes(Token)) return { failure, unused };
      unused.set(Token, Reason);
    }
  }
}
