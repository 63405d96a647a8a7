// How a brand looks to customers, and its watermark, with a preview drawn by the code that marks the photos.

import { element } from "../../common/dom.js";
import { urlOf } from "../../common/http.js";
import { reporting } from "../../common/toast.js";
import { button, choice, field, muted, pair, row, tick, whenSettled } from "../kit/controls.js";
import { ask, mistake } from "../kit/forms.js";
import { panel, titleOf } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { goTo } from "../place.js";
import { api } from "../session.js";
import { OpenBrand, withScheme } from "./branding.js";

// Base64 adds a third, and the other fields need a little room.
const LOGO_BYTES = (document.body.dataset.bodyBytes - 20_000) * 0.75;
const KEPT = "kept";
const PLACEMENTS = [
  ["tiled", "All over"],
  ["centre", "Centre"],
  ["top-left", "Top left"],
  ["top-right", "Top right"],
  ["bottom-left", "Bottom left"],
  ["bottom-right", "Bottom right"],
];

export async function showBrand(page) {
  const brand = new OpenBrand(page);
  await brand.read();
  const create = async () => {
    const fields = [field("Name", "Name", "", { required: "", maxlength: 255 })];
    const about = "Each brand has its own look, watermark and prices. A group is sold under one of them.";
    const made = await ask({ title: "New brand", about, fields, verb: "Create" }, (values) => api("POST", "/v1/Brand", values));
    if (made) goTo(`#/brand?brand=${made.BrandId}`);
  };
  page.node.append(
    titleOf("Brand and watermark", "", brand.chooser, button("New brand", create, { icon: "plus" })),
    panel("Brand", "What customers see at the top of your pages.", lookOf(brand)),
    panel("Watermark", "Customers see this until they pay. Saving marks the brand’s existing photos again.", watermarkOf(brand)),
  );
  keepLooking(page, brand.read);
}

/** Its control `Logo` holds `KEPT` for the saved picture, a new one as a `data:` URL, or nothing to have none. */
function logoPicker(label, removal) {
  const input = element("input", { type: "file", accept: "image/png,image/jpeg,image/webp", hidden: "", "aria-label": label });
  const chosen = element("input", { type: "hidden", name: "Logo" });
  const choose = button(label, () => input.click(), { icon: "upload" });
  const remove = button(removal, () => (take(""), choose.focus()), { kind: "quiet" });
  const picker = { node: row(choose, remove, input, chosen), chosen, show: () => (remove.hidden = !chosen.value) };
  const take = (picture) => {
    chosen.value = picture;
    picker.show();
    chosen.dispatchEvent(new Event("input", { bubbles: true }));
  };
  input.onchange = reporting(() => {
    const [file] = input.files;
    input.value = "";
    if (file.size > LOGO_BYTES) throw mistake(`A logo can be at most ${(LOGO_BYTES / 2 ** 20).toFixed(1)} MB`);
    Object.assign(new FileReader(), { onload: ({ target }) => take(target.result) }).readAsDataURL(file);
  });
  return picker;
}

function lookOf(brand) {
  const picture = element("img", { class: "logo", alt: "The logo" });
  const logo = logoPicker("Choose a logo", "Remove the logo");
  const colour = field("Colour", "colour", "#c2410c", { type: "color" });
  const coloured = tick("Use a colour of our own", "isColoured");
  const address = muted();
  const fields = [
    field("Brand name", "Name", "", { required: "", maxlength: 255 }),
    picture,
    logo.node,
    coloured,
    colour,
    field("Contact link", "ContactUrl", "", { maxlength: 2000, placeholder: "A web or email address" }),
    field("Name of the brand’s page", "VanityUrl", "", {
      maxlength: 255,
      hint: "That page shows the groups that you choose to list. Leave this empty to have none.",
    }),
    address,
  ];
  const showChoices = ({ LogoUrl }) => {
    const source = logo.chosen.value === KEPT ? LogoUrl : logo.chosen.value;
    Object.assign(picture, { hidden: !source }, source && { src: urlOf(source) });
    logo.show();
    colour.hidden = !coloured.querySelector("input").checked;
  };
  for (const node of [logo.node, coloured]) node.addEventListener("input", () => showChoices(brand.now));
  brand.follow(({ PageUrl }) => address.replaceChildren(PageUrl && element("a", { href: PageUrl, target: "_blank" }, PageUrl)));
  const valuesIn = ({ Name, VanityUrl, ContactUrl, Colour, LogoUrl }) => ({
    Name,
    VanityUrl,
    ContactUrl,
    Logo: LogoUrl && KEPT,
    isColoured: Boolean(Colour),
    ...(Colour && { colour: Colour }),
  });
  const editFor = (changes, values) => {
    const { Name, VanityUrl, ContactUrl, Logo } = changes;
    if (Name === "") throw mistake("A brand needs a name");
    const isRecoloured = "isColoured" in changes || "colour" in changes;
    const Colour = values.isColoured ? values.colour : "";
    return { Name, VanityUrl, ContactUrl: withScheme(ContactUrl), Logo, ...(isRecoloured && { Colour }) };
  };
  return brand.form({ noun: "brand", fields, valuesIn, editFor, onShown: showChoices });
}

function watermarkOf(brand) {
  const proof = element("img", { alt: "The watermark on a sample picture", hidden: "" });
  const logo = logoPicker("Mark with a logo", "Use the name");
  const fields = [
    element("div", { class: "proof" }, proof),
    logo.node,
    pair(choice("Placement", "Placement", PLACEMENTS), field("Opacity", "opacity", "", { type: "range", min: 10, max: 100 })),
  ];
  const valuesIn = ({ Watermark: { HasLogo, Placement, Opacity } }) => ({
    Logo: HasLogo ? KEPT : "",
    Placement,
    opacity: String(Math.round(Opacity * 100)),
  });
  const editFor = ({ Logo, Placement, opacity }) => ({ Watermark: { Logo, Placement, Opacity: opacity && opacity / 100 } });
  const form = brand.form({ noun: "watermark", fields, valuesIn, editFor, onShown: logo.show });
  let latest = 0;

  async function preview() {
    const request = ++latest;
    const path = `/v1/Brand/${brand.now.BrandId}/Preview`;
    const answer = await api("POST", path, editFor(form.draft.changes()), { once: true }).catch((error) => error);
    if (request !== latest) return;
    form.querySelector(".problem").textContent = answer.message ?? "";
    if (answer.Preview) Object.assign(proof, { src: answer.Preview, hidden: false });
  }
  form.addEventListener("input", whenSettled(preview));
  brand.follow(preview);
  return form;
}
