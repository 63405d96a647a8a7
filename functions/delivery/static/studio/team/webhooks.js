// The organisation's webhooks.

/** @import { Schema } from "api" */

import { element } from "../../common/dom.js";
import { toast } from "../../common/toast.js";
import { moment } from "../calendar.js";
import { button, chip, choice, field, menu, muted } from "../kit/controls.js";
import { ask, confirmed, mistake } from "../kit/forms.js";
import { dotted, Listing, line, panel } from "../kit/parts.js";
import { showOnce } from "../kit/share.js";
import { tickList } from "../kit/ticks.js";
import { api } from "../session.js";
import { showDeliveries } from "./deliveries.js";
import { LISTS } from "./lists.js";

/** @typedef {Schema<"v2.Webhook">} Webhook */

const PATH = "/v2/webhooks";
const OVERLAPS = [
  [86_400, "For a day, while the receiver is changed"],
  [0, "No longer: it has leaked"],
];

export function webhooksPanel() {
  const listing = new Listing({
    label: "Webhooks",
    read: () => api("GET", PATH),
    itemFor: (/** @type {Webhook} */ webhook) => lineFor(webhook, () => listing.refresh()),
    ifEmpty: () => muted("There are none."),
  });
  async function add() {
    const made = await askForSettings({ title: "New webhook", verb: "Add webhook" }, {}, (settings) =>
      api("POST", PATH, settings),
    );
    if (!made) return;
    showSecret(made);
    await listing.refresh();
  }
  const about = "Safelight calls your own systems when something happens here.";
  return { listing, node: panel("Webhooks", about, listing.node, button("New webhook", add, { icon: "plus" })) };
}

/** @param {Schema<"v2.WebhookWithSecret">} webhook */
const showSecret = ({ secret }) => showOnce("The webhook’s secret", { "Signing secret": secret });

/**
 * @param {{title: string, verb: string}} question
 * @param {Partial<Webhook>} webhook
 * @param {(settings: {url: string, description: string, events: string[]}) => Promise<unknown>} save
 */
function askForSettings(question, { url, description, events }, save) {
  const options = LISTS.events.map((type) => ({ value: type, label: type }));
  const wanted = tickList("Events", "events", options, events);
  const fields = [
    field("Address", "url", url, {
      required: "",
      inputmode: "url",
      autocapitalize: "off",
      placeholder: "https://example.com/hooks",
    }),
    field("Description", "description", description, { maxlength: 255 }),
    wanted.node,
  ];
  return ask({ ...question, fields }, (/** @type {{url: string, description: string}} */ values) => {
    if (!wanted.chosen().length) throw mistake("Choose at least one event", "events");
    return save({ ...values, events: wanted.chosen() });
  });
}

/**
 * @param {Webhook} webhook
 * @param {() => Promise<void>} refresh
 */
function lineFor(webhook, refresh) {
  const path = `${PATH}/${webhook.id}`;
  const name = webhook.description || webhook.url;
  const thenRefresh = (/** @type {() => Promise<unknown>} */ action) => () => action().then(refresh);

  // Only what was changed here is sent, so that a colleague's change to another field stays.
  const edit = () =>
    askForSettings({ title: "Edit the webhook", verb: "Save" }, webhook, (settings) => {
      const before = /** @type {Record<string, unknown>} */ (webhook);
      const changed = Object.entries(settings).filter(([key, value]) => String(value) !== String(before[key]));
      return api("PATCH", path, Object.fromEntries(changed));
    });
  const pause = () => {
    const about = "What happens while it is paused is not kept for it, and will never be sent.";
    return confirmed(`Pause “${name}”?`, about, "Pause", () => api("PATCH", path, { enabled: false }));
  };
  const resume = () => api("PATCH", path, { enabled: true }).then(() => toast("The webhook is on again"));
  const test = () => api("POST", `${path}/test`).then(() => showDeliveries(webhook));
  const rotate = async () => {
    const fields = [choice("The old secret still signs", "overlap", OVERLAPS)];
    const rotated = await ask(
      { title: `Replace the secret of “${name}”?`, fields, verb: "Replace secret" },
      (/** @type {{overlap: string}} */ { overlap }) => api("POST", `${path}/rotate`, { overlap: Number(overlap) }),
    );
    if (rotated) showSecret(rotated);
  };
  const remove = () => {
    const about = "Its deliveries go with it, and those that are still waiting are not sent.";
    return confirmed(`Delete “${name}”?`, about, "Delete webhook", () => api("DELETE", path));
  };

  const node = line(
    name,
    dotted(webhook.description && webhook.url, webhook.events.join(", ")),
    !webhook.enabled && chip("Paused"),
    button("Deliveries", () => showDeliveries(webhook), { "aria-label": `Deliveries of ${name}` }),
    menu(`More for ${name}`, () => [
      { label: "Edit", run: thenRefresh(edit) },
      webhook.enabled && { label: "Send a test", run: test },
      webhook.enabled ? { label: "Pause", run: thenRefresh(pause) } : { label: "Resume", run: thenRefresh(resume) },
      { label: "Replace the secret", run: rotate },
      { label: "Delete", run: thenRefresh(remove), kind: "grave" },
    ]),
  );
  const trouble = troubleOf(webhook);
  if (trouble) node.firstChild.append(element("p", { class: "problem" }, trouble));
  return node;
}

/** @param {Webhook} webhook */
function troubleOf({ disabled_reason, failing_since }) {
  return (
    disabled_reason ??
    (failing_since &&
      `Every call has failed since ${moment(Date.parse(failing_since) / 1000).replace("Today", "today")}`)
  );
}
