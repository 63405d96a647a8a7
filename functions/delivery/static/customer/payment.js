// The three ways to pay the basket's total: a prepaid code, a card, or at the counter.

import { byId } from "../common/dom.js";
import { call, Failure } from "../common/http.js";
import { recall, remember, whenStored } from "../common/stored.js";
import { toast } from "../common/toast.js";
import { basket } from "./basket.js";
import { addCodes, CODES_KEY, keptCodes } from "./codes.js";
import { hasUnansweredOrder, placeOrder, sendKeptOrder } from "./order_request.js";
import { basketWith, quote } from "./quote.js";
import { explain, explaining } from "./server.js";
import { onSubmit } from "./sheets.js";
import { showTotal } from "./total.js";
import { visit } from "./visit.js";
import { language, t } from "./words.js";

const [form, codeForm] = [byId("pay-form"), byId("code-form")];
const ways = form.querySelectorAll("[name=way]");

/** `renewOffer()` asks again for the prices and the ways to pay. */
export function offerPayment(renewOffer) {
  for (const [name, value] of Object.entries(recall("localStorage", "person") ?? {})) form.elements[name].value = value;
  basket.addEventListener("change", () => quote.renew());
  for (const start of ["passes.", "order.", CODES_KEY]) whenStored(start, () => quote.renew());
  addEventListener("online", () => quote.renew());
  quote.addEventListener("change", draw);
  byId("quote-again").onclick = () => quote.renew();
  onSubmit(codeForm, async () => {
    await addCode(byId("code").value);
    byId("code").value = "";
  });
  for (const button of ways) button.onclick = applyTypedCode;
  onSubmit(form, pay, (error) => {
    quote.renew();
    if (hasUnansweredOrder()) return explain(error);
    if (error.status === 429 && !error.mayPass) return t("too_many_orders");
    if (!error.answer?.Reason) return null;
    renewOffer();
    // The new quote says what has changed.
    return error.answer.Reason === "way_closed" ? t("way_closed") : t("not_ordered");
  });
  // An unanswered order may have spent the link's code.
  if (visit.code && basket.sells && basket.onOffer && !hasUnansweredOrder()) addCodeOfLink();
}

const addCodeOfLink = explaining(async () => {
  await addCode(visit.code);
  toast(t("code_ready"));
});

function draw() {
  const { answer, failure } = quote;
  const { Ways } = basket.offer;
  const again = hasUnansweredOrder();
  const code = answer?.TotalCents === 0;
  showTotal();
  codeForm.hidden = again || !basket.size || !(Ways.Code || keptCodes().length);
  form.hidden = !basket.size && !again;
  byId("quote-again").hidden = !failure?.mayPass;
  form.elements.Email.required = !code && !again;
  const offered = again ? { again } : { card: !code && Ways.Card, counter: !code && Ways.Counter, code };
  for (const button of ways) {
    Object.assign(button, { hidden: !offered[button.value], disabled: !(answer || again) || !offered[button.value] });
    button.type = offered[button.value] ? "submit" : "button"; // Enter presses the first that submits, even a hidden one.
    button.classList.toggle("primary", button.value !== "counter" || !offered.card);
  }
}

/** A code that is still in its field is applied first. It changes the total, so the order waits for another press. */
function applyTypedCode(event) {
  if (codeForm.hidden || !byId("code").value.trim()) return;
  event.preventDefault();
  codeForm.scrollIntoView({ block: "nearest" });
  codeForm.requestSubmit();
  form.querySelector(".problem").textContent = t("code_first");
}

async function addCode(typed) {
  const letters = typed.replace(/[^\p{L}\p{N}]/gu, "") || "-";
  const { Token, Type } = await call("GET", `/v1/Token/${encodeURIComponent(letters)}`).catch((error) => {
    throw error.status === 404 ? refusal("code_unknown") : error;
  });
  if (Type !== "available") throw refusal("code_used");
  addCodes([Token]);
  quote.renew();
}

const refusal = (Reason) => Object.assign(new Failure(400, Reason), { answer: { Reason } });

async function pay(way) {
  const placed = await (hasUnansweredOrder() ? sendKeptOrder() : orderAsQuoted(way, quote.answer));
  // A change of the fragment loads the page afresh, now with this pass.
  if (placed.PaymentUrl) location.assign(placed.PaymentUrl);
  else location.replace(`#pass=${placed.Pass}`);
}

async function orderAsQuoted(way, { Tokens, TotalCents }) {
  const { Name, Email } = Object.fromEntries(new FormData(form));
  remember("localStorage", "person", { Name, Email });
  const wanted = await basketWith(Tokens.map(({ Token }) => Token));
  return placeOrder(way, { ...wanted, TotalCents, Name, Email: Email || undefined, Language: language });
}
