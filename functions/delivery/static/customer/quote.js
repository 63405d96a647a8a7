// The server's quote for the basket, which is the only price that the page shows for it.

import { call } from "../common/http.js";
import { basket } from "./basket.js";
import { keptCodes } from "./codes.js";
import { hasUnansweredOrder } from "./order_request.js";
import { allPasses } from "./passes.js";
import { quoteWithUsableCodes } from "./refusals.js";
import { visit } from "./visit.js";

/** @import { Schema } from "api" */
/** @import { Refusal } from "./refusals.js" */

// A run of picks is quoted once.
const REST_MILLISECONDS = 150;

/** It fires `change`. */
class Quote extends EventTarget {
  /** @type {Schema<"sales.Quote"> | undefined} Only ever for the basket as it is now. */
  answer;
  /** @type {Refusal | undefined} */
  failure;
  /** @type {Map<string, string>} The codes that are left out, each with the server's reason. */
  unused = new Map();
  /** @type {Schema<"sales.Quote"> | undefined} What the same basket was quoted before its price changed. */
  earlier;
  isAsking = false;
  #subject = "";
  #turn = 0;

  /** The last answer stays meanwhile, if it is for the same basket. */
  renew() {
    const isWanted = basket.sells && basket.size && (basket.offer.Prices || keptCodes().length);
    const subject = isWanted && !hasUnansweredOrder() ? JSON.stringify([basket.state, keptCodes(), allPasses()]) : "";
    if (subject !== this.#subject) {
      this.answer = this.failure = this.earlier = undefined;
      this.unused = new Map();
    }
    this.#subject = subject;
    this.isAsking = Boolean(subject);
    const turn = ++this.#turn;
    if (subject) setTimeout(() => turn === this.#turn && this.#ask(turn), REST_MILLISECONDS);
    this.dispatchEvent(new Event("change"));
  }

  /** @param {number} turn */
  async #ask(turn) {
    // A quote changes nothing, so it takes none of the Idempotency-Keys that a network is allowed.
    const { answer, failure, unused } = await quoteWithUsableCodes(keptCodes(), async (codes) =>
      call("POST", "/v1/Purchase/Quote", { body: await basketWith(codes), secret: visit.pinKey, key: "" }),
    );
    if (turn !== this.#turn || basket.picks.dropGone(failure?.answer?.PhotoIds ?? [])) return;
    const hasChanged = answer && this.answer && answer.TotalCents !== this.answer.TotalCents;
    if (hasChanged) this.earlier = answer.NumPaid === this.answer?.NumPaid ? this.answer : undefined;
    Object.assign(this, { answer, failure, unused, isAsking: false });
    this.dispatchEvent(new Event("change"));
  }
}

/**
 * The basket as the server takes it.
 * @param {string[]} codes
 */
export async function basketWith(codes) {
  const { MostPasses } = basket.offer;
  // Where the server can't be shown every pass, it can't tell what "all" leaves out.
  const isAll = basket.isWhole && (!basket.owned.size || allPasses().length <= MostPasses);
  const photos = isAll ? "all" : await basket.ids();
  return { Groups: { [visit.groupId]: photos }, Tokens: codes, Passes: allPasses().slice(0, MostPasses) };
}

export const quote = new Quote();
