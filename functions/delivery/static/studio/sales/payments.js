// The ways in which customers can pay, and the organisation's Stripe keys.

import { element } from "../../common/dom.js";
import { toast } from "../../common/toast.js";
import { button, chip, field, muted } from "../kit/controls.js";
import { ask, confirmed, mistake } from "../kit/forms.js";
import { line } from "../kit/parts.js";
import { copyable } from "../kit/share.js";
import { api, may } from "../session.js";

const PATH = "/v1/Payments";
const onOrOff = (isOn, text = "On") => (isOn ? chip(text, "good") : chip("Off"));

export function waysToPay() {
  let [shown, latest] = ["", 0];
  const list = element("ul", { class: "lines", role: "list" });
  const changing = (label, action, options) =>
    may("money_manage") &&
    button(
      label,
      async ({ target }) => {
        const at = [...list.children].indexOf(target.closest("li"));
        if (!(await action())) return;
        await draw();
        list.children[at].querySelector("button").focus();
      },
      options,
    );

  async function draw() {
    const request = ++latest;
    const { Counter, Mail, Stripe } = await api("GET", PATH);
    const seen = JSON.stringify([Counter, Mail, Stripe]);
    if (request !== latest || seen === shown) return;
    shown = seen;
    const lacksWebhook = Stripe.Connected && !Stripe.HasWebhookSecret;
    list.replaceChildren(
      line(
        "At the counter",
        "Customers order on their phone, and you approve once they have paid you.",
        onOrOff(Counter),
        changing(Counter ? "Turn off" : "Turn on", () => api("PUT", PATH, { Counter: !Counter })),
      ),
      line(
        "By card",
        lacksWebhook
          ? "Add the webhook’s secret, so that you hear of a payment even if the buyer closes the page."
          : "Through Stripe Checkout, into your own Stripe account.",
        onOrOff(Stripe.Connected, Stripe.Mode === "test" ? "Test mode" : "On"),
        changing(Stripe.Connected ? "Change keys" : "Connect Stripe", () => askForKeys(Stripe)),
        Stripe.Connected && changing("Disconnect", disconnect, { kind: "quiet" }),
      ),
      line("With a prepaid code", element("a", { href: "#/codes" }, "Make and print codes"), onOrOff(true)),
      line(
        "Receipts by email",
        Mail ? "Each buyer is sent their link." : "Whoever runs this deployment can turn email on.",
        onOrOff(Mail),
      ),
    );
  }
  return { node: list, read: draw };
}

async function askForKeys({ Connected, HasWebhookSecret, WebhookUrl, WebhookEvents }) {
  const secret = (label, name, start, isKept) =>
    field(label, name, "", { type: "password", autocomplete: "new-password", placeholder: isKept ? "Unchanged" : `${start}…` });
  const fields = [
    secret("Secret key", "key", "sk_", Connected),
    muted(`In Stripe’s dashboard, add a webhook at the address below, for these events: ${WebhookEvents.join(", ")}.`),
    copyable("Webhook address", WebhookUrl),
    secret("The webhook’s signing secret", "signing", "whsec_", HasWebhookSecret),
  ];
  fields[0].querySelector("input").required = !Connected;
  const save = ({ key, signing }) => {
    if (!key && !signing) throw mistake("Paste a key or a secret, or cancel to keep them as they are");
    return api("PUT", PATH, { StripeSecretKey: key || undefined, StripeWebhookSecret: signing || undefined });
  };
  const saved = await ask(
    {
      title: "Stripe",
      about: "The keys are stored apart from everything else, and never shown again.",
      fields,
      verb: "Save keys",
    },
    save,
  );
  if (saved) toast("Keys saved");
  return saved;
}

function disconnect() {
  const about =
    "Customers can no longer pay by card, and card orders can’t be refunded from here. The order of anyone who is on Stripe’s page now is discarded.";
  return confirmed("Disconnect Stripe?", about, "Disconnect", () => api("DELETE", `${PATH}/Stripe`));
}
