// What the studio says of an import.

/** @import { Schema } from "api" */

import { counted } from "../../common/dom.js";
import { spellBytes } from "../kit/bytes.js";

/** @typedef {Schema<"v2.Import">} Import */

/** @type {Record<Import["state"], string>} */
const STATES = { running: "Importing", paused: "Paused", failed: "Failed", done: "Imported" };

/** @param {Import} job */
export function stateOf({ state, dry_run }) {
  if (dry_run && state === "running") return "Estimating";
  return dry_run && state === "done" ? "Estimate" : STATES[state];
}

/** @param {Import} job */
export function progressOf({ dry_run, state, phase, counts }) {
  if (phase === "counting" || (dry_run && state !== "done")) return `${counted(counts.files, "file")} counted so far`;
  const outcome = dry_run
    ? `${counted(counts.new, "new file")} (${spellBytes(counts.new_bytes)})`
    : `${counted(counts.added, "photo")} added`;
  /** @type {[number, string][]} */
  const others = [
    [counts.already_there, "imported before"],
    [counts.sidecars, counts.sidecars === 1 ? "sidecar" : "sidecars"],
    [counts.left_out, "left out"],
  ];
  const rest = others.filter(([count]) => count).map(([count, what]) => `, ${count.toLocaleString("en")} ${what}`);
  return `Of ${counted(counts.files, "file")}: ${outcome}${rest.join("")}`;
}

/** @param {Import} job */
export function spellEstimate({ estimate }) {
  return `Costs ${dollars(estimate.once_usd)} once, and ${dollars(estimate.monthly_usd)} a month`;
}

/** @param {number} amount */
function dollars(amount) {
  if (amount < 0.01) return "under US$0.01";
  return `about US${amount.toLocaleString("en", { style: "currency", currency: "USD" })}`;
}
