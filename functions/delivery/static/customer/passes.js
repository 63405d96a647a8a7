// Every pass that this browser has seen for the page, and what each is worth now.

import { hasPart } from "../common/http.js";
import { recall, remember } from "../common/stored.js";
import { fetchAll, fetchOutline, post } from "./server.js";
import { visit } from "./visit.js";

const seenFor = (token) => recall("localStorage", `passes.${token}`) ?? [];

export function keepPass(pass, token = visit.token) {
  remember("localStorage", `passes.${token}`, [...new Set([pass, ...seenFor(token)])]);
}

function forgetPass(pass) {
  const others = seenFor(visit.token).filter((each) => each !== pass);
  remember("localStorage", `passes.${visit.token}`, others.length ? others : null);
}

/** How a pass's order stands, or null if there is none. `action` may also be "Cancel". */
export async function orderOf(pass, action = "Status") {
  if (!hasPart("sales")) return null;
  try {
    const order = await post(`/v1/Purchase/${action}`, { Pass: pass }, { secret: null });
    if (order.Works) for (const { Token } of order.Groups) keepPass(pass, Token);
    return order;
  } catch (error) {
    if (error.status === 404 || error.status === 400) return null;
    throw error;
  }
}

/**
 * For each pass, one of `{pass, outline, photos}` if it works, `{pass, order}` if it waits to be paid for,
 * and `{pass, problem}` with a key of the catalogue.
 */
export async function examinePasses() {
  if (visit.pass && visit.hasCancelled) await orderOf(visit.pass, "Cancel");
  const passes = [...new Set([visit.pass, ...seenFor(visit.token)])].filter(Boolean);
  const findings = await Promise.all(passes.map((pass) => examine(pass)));
  // Without sales nobody can say that a pass will never work, so each is kept.
  for (const { pass, problem } of findings) problem && hasPart("sales") ? forgetPass(pass) : keepPass(pass);
  return findings;
}

async function examine(pass, mayAskAgain = true) {
  let refusal = null;
  try {
    const outline = await fetchOutline(pass);
    const needsList = outline.bought === "some" || outline.moved > 0;
    if (outline.bought) return { pass, outline, photos: needsList ? await fetchAll({ bought: true }, pass) : [] };
  } catch (error) {
    if (error.status !== 401 && error.status !== 403 && !(visit.isClosed && error.status === 404)) throw error;
    refusal = error;
  }
  if (refusal?.message.includes("expired")) return { pass, problem: "pass_expired" };
  const order = await orderOf(pass);
  if (order?.State === "pending") return { pass, order };
  // Asking is what completes a card's payment, so the pass may have begun to work just now.
  if (order?.Works) return mayAskAgain ? examine(pass, false) : { pass, problem: "pass_for_others" };
  return { pass, problem: order?.State === "discarded" ? "order_discarded" : "pass_withdrawn" };
}
