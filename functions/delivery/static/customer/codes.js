// The prepaid codes in the basket. They are kept until an order has spent them for good.

import { recall, remember } from "../common/stored.js";
import { visit } from "./visit.js";

export const CODES_KEY = `codes.${visit.token}`;
const HELD_KEY = `held.${visit.token}`;

/** @returns {string[]} */
export const keptCodes = () => recall("localStorage", CODES_KEY) ?? [];

/** @param {string[]} codes */
const keep = (codes) => remember("localStorage", CODES_KEY, codes.length ? [...new Set(codes)] : null);

/** @param {string[]} codes */
export const addCodes = (codes) => keep([...keptCodes(), ...codes]);

/** @param {string[]} codes */
export const removeCodes = (codes) => keep(keptCodes().filter((code) => !codes.includes(code)));

/** @returns {Record<string, string[]>} By the pass of the order that has them. */
const heldCodes = () => recall("localStorage", HELD_KEY) ?? {};

/**
 * An order has taken these, and may yet give them back.
 * @param {string} pass
 * @param {string[]} codes
 */
export function holdCodes(pass, codes) {
  if (codes.length) remember("localStorage", HELD_KEY, { ...heldCodes(), [pass]: codes });
  removeCodes(codes);
}

/**
 * The order waits no longer.
 * @param {string} pass
 * @param {boolean} areGivenBack
 */
export function settleCodes(pass, areGivenBack) {
  const { [pass]: codes, ...others } = heldCodes();
  if (!codes) return;
  if (areGivenBack) addCodes(codes);
  remember("localStorage", HELD_KEY, Object.keys(others).length ? others : null);
}
