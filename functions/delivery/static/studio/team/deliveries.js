// What was lately sent to one webhook, and how it fared.

/** @import { Schema } from "api" */

import { counted, element } from "../../common/dom.js";
import { moment } from "../calendar.js";
import { button, chip, muted } from "../kit/controls.js";
import { dotted, Listing, line } from "../kit/parts.js";
import { showListing } from "../kit/sheets.js";
import { withQuery } from "../place.js";
import { api } from "../session.js";

/** @typedef {Schema<"v2.Delivery">} Delivery */

/** @type {Record<Delivery["state"], [string, string]>} */
const STATES = { pending: ["Waiting", ""], delivered: ["Delivered", "good"], failed: ["Failed", "warm"] };
const PAGE = 25;

const when = (/** @type {unknown} */ time) => moment(Date.parse(String(time)) / 1000);

/** @param {Schema<"v2.Webhook">} webhook */
export function showDeliveries({ id, url, enabled }) {
  const path = `/v2/webhooks/${id}/deliveries`;

  /** @param {Delivery} delivery */
  function itemFor({ id: deliveryId, state, payload, attempts, next_attempt_at }) {
    const last = attempts.at(-1);
    const outcome = last && (last.status ? `answered ${last.status}` : `no answer: ${last.error}`);
    const resend = () => api("POST", `${path}/${encodeURIComponent(deliveryId)}/resend`).then(() => listing.refresh());
    const node = line(
      payload.type,
      dotted(
        when(payload.timestamp),
        outcome,
        attempts.length > 1 && counted(attempts.length, "attempt"),
        enabled && last && next_attempt_at && `next attempt: ${when(next_attempt_at)}`,
      ),
      chip(...STATES[state]),
      enabled && last && button("Resend", resend, { "aria-label": `Resend ${payload.type}` }),
    );
    const body = element("pre", {}, JSON.stringify(payload, null, 2));
    node.firstChild.append(element("details", {}, element("summary", {}, "What is sent"), body));
    return node;
  }

  const listing = new Listing({
    label: "Deliveries",
    read: (/** @type {string | null} */ cursor) => api("GET", withQuery(path, { cursor, limit: PAGE })),
    itemFor,
    ifEmpty: () => muted("Nothing has been sent lately."),
  });
  const about = enabled ? url : `${url} is paused. Nothing is sent until it is resumed.`;
  return showListing({ title: "Recent deliveries", about, listing });
}
