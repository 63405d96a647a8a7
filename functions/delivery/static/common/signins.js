// The credential that this browser keeps, and signing it out of every tab.
//
// A tab's own storage can't be reached from another, and a tab that sleeps hears no message. So signing out leaves a
// mark in the device's storage, and each tab compares that with the mark that was there when it signed in.

import { recall, remember } from "./stored.js";

/**
 * A 32-bit FNV-1a hash, which tells credentials apart and is of no use to whoever reads it.
 * @param {string} secret
 */
function markName(secret) {
  let hash = 0x811c9dc5;
  for (const letter of secret) hash = Math.imul(hash ^ letter.charCodeAt(0), 0x01000193);
  return `signed-out.${(hash >>> 0).toString(36)}`;
}

const markOf = (/** @type {string} */ secret) => recall("localStorage", markName(secret));

/** @returns {string | null} */
export function keptSecret() {
  const own = recall("sessionStorage", "token");
  if (own && markOf(own) === recall("sessionStorage", "token-mark")) return own;
  remember("sessionStorage", "token", null);
  return own ? null : recall("localStorage", "token");
}

/**
 * @param {string} secret
 * @param {boolean} onDevice Otherwise only this tab keeps it.
 */
export function keepSecret(secret, onDevice) {
  forgetSecret();
  remember(onDevice ? "localStorage" : "sessionStorage", "token", secret);
  remember("sessionStorage", "token-mark", markOf(secret));
}

export function forgetSecret() {
  for (const storage of ["sessionStorage", "localStorage"]) remember(storage, "token", null);
}

/** @param {string} secret */
export function signOutOfEveryTab(secret) {
  forgetSecret();
  remember("localStorage", markName(secret), Date.now());
}

/**
 * Calls `leave` when another tab signs this credential out.
 * @param {string} secret
 * @param {() => void} leave
 */
export function whenSignedOut(secret, leave) {
  const before = markOf(secret);
  const check = () => markOf(secret) !== before && leave();
  for (const name of ["storage", "pageshow", "visibilitychange"]) addEventListener(name, check);
}
