// The roles, as whoever hands one out needs to know them.

import { element } from "../../common/dom.js";
import { session } from "../session.js";

export const ROLES = {
  user: ["User", "Uses your app. Sees only their own photos and what is shared with them, and can’t open the studio."],
  photographer: ["Photographer", "Makes groups, uploads, and edits their own photos. Sees no orders, prices or members."],
  member: ["Member", "Also looks after every group, the brand, passes and orders."],
  admin: ["Admin", "Also sets prices, refunds, approves photos, and manages members and keys."],
};

/** A limited key manages only those who may do no more than it may. */
export const managesRole = (role) => session.me.credential.manages_roles.includes(role);

export function roleChoice(wanted) {
  const offered = Object.entries(ROLES).filter(([role]) => managesRole(role));
  const chosen = managesRole(wanted) ? wanted : offered[0][0];
  const optionFor = ([value, [name, about]]) =>
    element(
      "label",
      { class: "option" },
      Object.assign(element("input", { type: "radio", name: "role", value }), { checked: value === chosen }),
      element("span", {}, element("strong", {}, name), element("span", { class: "hint" }, about)),
    );
  return element("fieldset", { class: "choices whole" }, element("legend", {}, "Role"), ...offered.map(optionFor));
}
