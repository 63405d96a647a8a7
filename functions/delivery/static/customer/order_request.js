// Sends an order, and keeps the request until it is answered. The answer is the only copy of the buyer's pass.

import { call, Failure } from "../common/http.js";
import { recall, remember } from "../common/stored.js";
import { holdCodes } from "./codes.js";
import { keepPass } from "./passes.js";
import { isUnanswered } from "./refusals.js";
import { randomKey } from "./server.js";
import { visit } from "./visit.js";

/** @import { Schema } from "api" */
/** @typedef {{ Tokens: string[], TotalCents: number }} Order */

const KEY = `order.${visit.token}`;

export const hasUnansweredOrder = () => recall("localStorage", KEY) !== null;

/**
 * While an earlier order has no answer, that one is sent instead, as it may have been placed.
 * @param {string} way
 * @param {Order} body
 */
export function placeOrder(way, body) {
  // A repeat must have the same bearer. A pass could end meanwhile, so passes go in the body only.
  if (!hasUnansweredOrder()) remember("localStorage", KEY, { way, body, key: randomKey(), secret: visit.pinKey });
  return sendKeptOrder();
}

/** @returns {Promise<Schema<"sales.Purchase">>} */
export async function sendKeptOrder() {
  const { way, body, key, secret } = recall("localStorage", KEY);
  try {
    const placed = await call("POST", way === "counter" ? "/v1/Purchase/Pending" : "/v1/Purchase", {
      body,
      key,
      secret,
    });
    if (!placed.Pass) throw new Failure(0, "The network answered in the server's place");
    keepPass(placed.Pass);
    holdCodes(placed.Pass, body.Tokens);
    remember("localStorage", KEY, null);
    return placed;
  } catch (error) {
    if (!isUnanswered(/** @type {any} */ (error), way)) remember("localStorage", KEY, null);
    throw error;
  }
}
