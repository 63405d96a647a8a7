// The organisation's switch for holding new photos until an admin approves them.

/** @import { Schema } from "api" */

import { element } from "../../common/dom.js";
import { button } from "../kit/controls.js";
import { confirmed } from "../kit/forms.js";
import { panel } from "../kit/parts.js";
import { api } from "../session.js";

const PATH = "/v2/organisation";
const HOLDING = {
  state: "New photos are held. Until an admin approves one in the Library, only its author and the admins see it.",
  verb: "Stop holding",
  question: "Stop holding new photos?",
  about: "New photos will be shown and sold at once. Those that are held now stay held until each is approved.",
};
const NOT_HOLDING = {
  state: "New photos are not held for approval.",
  verb: "Hold new photos",
  question: "Hold new photos?",
  about: "No new photo will be on sale, or seen by customers or colleagues, until an admin approves it in the Library.",
};

export async function holdingPanel() {
  let isHolding = false;
  const state = element("p");
  const toggle = button("", () => {
    const { question, about, verb } = isHolding ? HOLDING : NOT_HOLDING;
    const changes = { hold_uploads: !isHolding };
    return confirmed(question, about, verb, () => api("PATCH", PATH, changes).then(show));
  });

  /** @param {Schema<"v2.Organisation">} organisation */
  function show({ hold_uploads }) {
    isHolding = hold_uploads;
    const words = isHolding ? HOLDING : NOT_HOLDING;
    state.textContent = words.state;
    toggle.firstChild.textContent = words.verb;
  }

  const look = () => api("GET", PATH).then(show);
  await look();
  return { node: panel("Held uploads", "", state, toggle), look };
}
