// Erasing a buyer, who is known by their email address.

/** @import { Schema } from "api" */

import { counted } from "../../common/dom.js";
import { toast } from "../../common/toast.js";
import { field } from "../kit/controls.js";
import { ask, mistake } from "../kit/forms.js";
import { api } from "../session.js";

const REACH =
  "Their name, address and reference leave every order that has this address, and their favourites and waiting emails are deleted.";
const STAYS = "The amounts stay, and their links still work. This can’t be undone.";
const QUESTION = { verb: "Erase", kind: "danger" };

/** @param {Schema<"sales.Order">} order */
export async function eraseBuyerOf({ OrderId, Email }) {
  const path = `/v1/Order/${OrderId}`;
  const title = Email ? `Erase ${Email}?` : "Erase the buyer’s details?";
  const reach = Email ? REACH : "This order has no email address, so the name and reference leave this order alone.";
  const outcome = await ask({ ...QUESTION, title, about: `${reach} ${STAYS}`, role: "alertdialog" }, async () => {
    const now = await api("GET", path);
    if (now.Email && now.Email !== Email)
      throw mistake(`The order’s address has just been changed to ${now.Email}. Cancel, and look again`);
    return Email ? eraseAddress(Email) : api("DELETE", `${path}/Buyer`).then(() => "Erased from 1 order");
  });
  if (outcome) toast(outcome);
}

/** Also for someone with no order, who only sent favourites or was sent a link. */
export async function askWhoToErase() {
  const fields = [field("Email address", "Email", "", { inputmode: "email", autocapitalize: "off", required: "" })];
  const outcome = await ask(
    { ...QUESTION, title: "Erase a buyer", about: `${REACH} ${STAYS}`, fields },
    (/** @type {{Email: string}} */ { Email }) => eraseAddress(Email),
  );
  if (outcome) toast(outcome);
}

/** @param {string} Email */
async function eraseAddress(Email) {
  /** @type {Schema<"sales.Erased">} */
  const { Erased } = await api("POST", "/v1/Order/Erase", { Email });
  const orders = Erased ? `Erased from ${counted(Erased, "order")}` : "No order has that address";
  return `${orders}. Any favourites and waiting emails are being deleted`;
}
