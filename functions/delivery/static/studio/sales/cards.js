// Prepaid codes as cards to cut out. The print style sheet shows them alone.

/** @import { Schema } from "api" */

import { counted, element } from "../../common/dom.js";
import { urlOf } from "../../common/http.js";
import { toast } from "../../common/toast.js";
import { button, choice, muted } from "../kit/controls.js";
import { closer, sheet } from "../kit/forms.js";
import { codeAt } from "../kit/share.js";
import { brands } from "../session.js";

/** @typedef {Schema<"sales.Token"> & {group?: Schema<"sales.TokenGroup">}} Code With its group, unless that is deleted. */

/** @type {(answer: Schema<"sales.Tokens">) => Code[]} */
export const codesIn = ({ Tokens, Groups }) =>
  Tokens.map((code) => ({ ...code, group: Groups.find(({ GroupId }) => GroupId === code.GroupId) }));

/** @param {Code} code */
export const isForDeletedGroup = ({ LockedToGroup, GroupId, group }) => LockedToGroup && GroupId !== "" && !group;

/** @param {Code} code */
export function worthOf({ NumPhotos, LockedToGroup, GroupId }) {
  const photos = NumPhotos < 0 ? "All the photos" : counted(NumPhotos, "photo");
  return LockedToGroup && !GroupId ? `${photos} of any one group` : photos;
}

/** @param {Code[]} wanted */
export async function showCards(wanted) {
  const codes = wanted.filter((code) => !isForDeletedGroup(code));
  const leftOut =
    wanted.length > codes.length && `${counted(wanted.length - codes.length, "code")} for a deleted group`;
  if (!codes.length)
    return toast(leftOut ? `Nothing to print: ${leftOut} can’t be spent` : "No codes to print", "problem");

  /** @type {Schema<"groups.Brand">[]} */
  const known = await brands();
  /** @type {Map<string, string>} */
  const pictures = new Map();
  for (const { group, GroupToken } of codes)
    if (group && !pictures.has(GroupToken)) pictures.set(GroupToken, await codeAt(`/g/${GroupToken}/qr.svg`));

  const cards = element("ul", { class: "vouchers", role: "list", "aria-label": "Cards" });
  const draw = (/** @type {string} */ usualId) => {
    const brandOf = (/** @type {Code} */ { group }) =>
      known.find(({ BrandId }) => BrandId === (group?.BrandId ?? usualId));
    cards.replaceChildren(...codes.map((code) => cardFor(code, brandOf(code)?.Name, pictures.get(code.GroupToken))));
  };
  draw(known[0]?.BrandId);
  const options = known.map(({ BrandId, Name }) => [BrandId, Name]);
  const chooser = choice("Brand on the cards that name no group", "brand", options);
  chooser.onchange = () => draw(chooser.querySelector("select").value);
  const buttons = element(
    "div",
    { class: "row end" },
    muted(counted(codes.length, "code")),
    closer("Done"),
    button("Print", () => print(), { icon: "print", kind: "primary" }),
  );
  const content = element(
    "div",
    { class: "fields" },
    buttons,
    leftOut && muted(`Left out: ${leftOut}, which can’t be spent.`),
    known.length > 1 && codes.some(({ group }) => !group) && chooser,
    cards,
  );
  sheet("Codes to print", content, { class: "sheet wide printable" });
}

/**
 * @param {Code} code
 * @param {string | undefined} brandName
 * @param {string | undefined} picture
 */
function cardFor(code, brandName, picture) {
  const { group, GroupToken, Token } = code;
  const where = group ? `at ${urlOf(`/g/${GroupToken}`)}` : "on the page of your photos.";
  const words = element(
    "div",
    { class: "grow" },
    element("strong", { dir: "auto" }, brandName),
    group?.Name && element("p", { dir: "auto" }, group.Name),
    element("p", {}, worthOf(code)),
    element("code", {}, Token),
    element("p", { class: "hint" }, `Enter this code ${where}`),
  );
  return element("li", {}, words, picture && element("img", { src: picture, alt: "", width: 84, height: 84 }));
}
