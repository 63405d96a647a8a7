// Every pass that this browser has seen for the page, and what each is worth now.

import { hasPart } from "../common/http.js";
import { recall, recallEach, remember } from "../common/stored.js";
import { settleCodes } from "./codes.js";
import { fetchAll, fetchOutline, post } from "./server.js";
import { visit } from "./visit.js";

const SHOWN_KEY = `shown.${visit.token}`;
const PROBLEMS = {
  undelivered: "order_undelivered",
  refunded: "order_refunded",
  discarded: "order_discarded",
  expired: "pass_expired",
};

const seenFor = (token) => recall("localStorage", `passes.${token}`) ?? [];

export function keepPass(pass, token = visit.token) {
  if (!seenFor(token).includes(pass)) remember("localStorage", `passes.${token}`, [pass, ...seenFor(token)]);
}

/** As they are stored now, this page's first. Another page's may cover a photo that has been moved here. */
export function allPasses() {
  const passes = new Set([...seenFor(visit.token), ...recallEach("passes.").flat()]);
  return [...passes].filter((pass) => pass?.startsWith("sl_pass_"));
}

/** Another tab may find first that a pass has ended, and forget it. After a reload this one still says so. */
export function noteShown(findings) {
  remember("sessionStorage", SHOWN_KEY, findings.filter(({ problem }) => !problem).map(({ pass }) => pass));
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
 * and `{pass, problem}` with a key of the catalogue. What can't have changed since `earlier` is not asked again.
 */
export async function examinePasses(earlier = []) {
  if (visit.pass && visit.hasCancelled && !earlier.length) await orderOf(visit.pass, "Cancel");
  const known = new Map(earlier.map((finding) => [finding.pass, finding]));
  const shown = [visit.pass, ...(recall("sessionStorage", SHOWN_KEY) ?? [])];
  const passes = [...new Set([...known.keys(), ...shown, ...seenFor(visit.token)])].filter(Boolean);
  const isSettled = (finding) => finding?.problem || finding?.isWatched;
  const findings = await Promise.all(passes.map((pass) => (isSettled(known.get(pass)) ? known.get(pass) : examine(pass, known.get(pass)))));
  for (const finding of findings.filter((each) => !isSettled(known.get(each.pass)))) {
    const { pass, problem, order } = finding;
    // Without sales nobody can say that a pass will never work, so each is kept, and told of once.
    problem && hasPart("sales") ? forgetPass(pass) : keepPass(pass);
    finding.isOldNews = !hasPart("sales") && !shown.includes(pass);
    if (!order) settleCodes(pass, problem === PROBLEMS.discarded || problem === PROBLEMS.undelivered);
  }
  return findings;
}

export async function examine(pass, earlier = null, mayAskAgain = true) {
  let refusal = null;
  try {
    const outline = await fetchOutline(pass);
    if (JSON.stringify(outline) === JSON.stringify(earlier?.outline)) return earlier;
    const needsList = outline.bought === "some" || outline.moved > 0;
    if (outline.bought) return { pass, outline, photos: needsList ? await fetchAll({ bought: true }, pass) : [] };
  } catch (error) {
    if (error.status !== 401 && error.status !== 403 && !(visit.isClosed && error.status === 404)) throw error;
    refusal = error;
  }
  const order = await orderOf(pass);
  if (order?.State === "pending" && !order.Ended) return { pass, order };
  // Asking is what completes a card's payment, so the pass may have begun to work just now.
  if (order?.Works) return mayAskAgain ? examine(pass, null, false) : { pass, problem: "pass_for_others" };
  // Without sales, only the refusal's text tells an expiry.
  const ended = order ? order.Ended : refusal?.message.includes("expired") && "expired";
  return { pass, problem: PROBLEMS[ended] ?? "pass_withdrawn", number: order?.Number };
}
