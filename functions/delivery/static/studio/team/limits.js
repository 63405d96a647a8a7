// What an API key may do: choosing it, and telling it.

import { choice } from "../kit/controls.js";
import { mistake } from "../kit/forms.js";
import { tickList } from "../kit/ticks.js";
import { may, session } from "../session.js";
import { LISTS } from "./lists.js";

/** The fields for a new key, and what they add to its request. A key can be given no more than its maker has. */
export function limitFields() {
  const options = LISTS.permissions
    .filter(({ code }) => may(code))
    .map(({ code, allows, needs }) => ({
      value: code,
      label: allows.charAt(0).toUpperCase() + allows.slice(1),
      hint: code,
      needs,
    }));
  const permissions = tickList("Permissions", "permissions", options);
  const all = session.me.credential.limited ? "All that your own key may" : "All that an admin may";
  const extent = choice(
    "It may do",
    "extent",
    [
      ["all", all],
      ["some", "Only what I choose"],
    ],
    "all",
    "This can’t be changed later.",
  );
  const isLimited = () => extent.querySelector("select").value === "some";
  permissions.node.hidden = true;
  extent.addEventListener("change", () => {
    permissions.node.hidden = !isLimited();
  });
  const more = () => {
    if (!isLimited()) return {};
    if (!permissions.chosen().length) throw mistake("Choose at least one thing that it may do", "permissions");
    return { permissions: permissions.chosen() };
  };
  return { fields: [extent, permissions.node], more };
}

/** @param {string[] | null | undefined} permissions */
export function spellLimit(permissions) {
  if (!permissions) return "may do all that an admin may";
  const allowed = LISTS.permissions.filter(({ code }) => permissions.includes(code));
  return `may only ${allowed.map(({ allows }) => allows).join("; ")}`;
}

/**
 * Whether the caller may do all that a key with these may. A key with none, and an app, may do everything.
 * @param {string[] | null} [permissions]
 */
export function mayAll(permissions) {
  return (permissions ?? LISTS.permissions.map(({ code }) => code)).every((code) => may(code));
}
