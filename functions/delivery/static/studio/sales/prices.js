// What photos cost, and where customers pay: on our pages, or in a shop of the organisation's own.

import { element } from "../../common/dom.js";
import { hasPart } from "../../common/http.js";
import { toast } from "../../common/toast.js";
import { pathOf } from "../groups/choosing.js";
import { choice, field, muted, pair } from "../kit/controls.js";
import { ask, mistake } from "../kit/forms.js";
import { panel, titleOf } from "../kit/parts.js";
import { api, may } from "../session.js";
import { brandForm, chosenBrand, withScheme } from "./branding.js";
import { amountField, centsIn, DECIMALS, spellMoney } from "./money.js";
import { waysToPay } from "./payments.js";

const COMMON_CURRENCIES = ["USD", "EUR", "GBP", "CAD", "AUD", "NZD", "CHF", "JPY"];

export async function showPrices(page) {
  const [{ brand, chooser }, ways] = await Promise.all([chosenBrand(page), hasPart("sales") && waysToPay()]);
  const handedOver = element(
    "p",
    { class: "notice" },
    "Customers are sent to your own shop, so the prices and ways to pay here are not in use.",
  );
  const say = () => (handedOver.hidden = !brand.CheckoutUrl);
  const address = field("Checkout address", "address", brand.CheckoutUrl, {
    inputmode: "url",
    maxlength: 2000,
    placeholder: "https://shop.example/checkout",
  });
  const shop = brandForm(brand, [address], "Save address", (values) => ({ CheckoutUrl: withScheme(values.address) }), say);
  say();
  const ceiling = "No one pays more than the price of the whole group. A group can have prices of its own.";
  page.node.append(
    titleOf("Prices and checkout", "", chooser),
    ...(ways ? [handedOver, panel("Prices", ceiling, pricesOf(brand)), panel("Ways to pay", "", ways)] : []),
    panel(
      "Your own shop",
      "With an address here, customers’ picks go to your shop, which takes the money and issues a pass.",
      shop,
    ),
  );
}

function pricesOf(brand) {
  const { Prices } = brand;
  if (!may("money_manage")) {
    const spelled = (name) => (Prices?.[name] ? spellMoney(Prices[name], Prices) : "no price");
    return muted(`One photo: ${spelled("PhotoCents")}. The whole group: ${spelled("GroupCents")}. Admins set prices.`);
  }
  const names = new Intl.DisplayNames("en", { type: "currency" });
  const currencies = [...new Set([...COMMON_CURRENCIES, ...DECIMALS.keys()])];
  const fields = [
    choice(
      "Currency",
      "Currency",
      currencies.map((code) => [code, `${code} · ${names.of(code)}`]),
      Prices?.Currency,
    ),
    pair(
      amountField("One photo", "PhotoCents", Prices, { hint: "Empty: sold only whole." }),
      amountField("The whole group", "GroupCents", Prices, { hint: "Empty: no ceiling." }),
    ),
  ];
  return brandForm(brand, fields, "Save prices", (values) => ({
    Prices: pricesIn(values, values.Currency, DECIMALS.get(values.Currency)),
  }));
}

function pricesIn(values, Currency, decimals) {
  const [PhotoCents, GroupCents] = [values.PhotoCents, values.GroupCents].map((typed) => centsIn(typed, decimals));
  return PhotoCents || GroupCents ? { Currency, PhotoCents, GroupCents } : null;
}

export async function askForGroupPrices(group) {
  const { Prices: usual } = await api("GET", `/v1/Brand/${group.BrandId}`);
  const { Currency, Decimals } = group.Prices?.Currency ? group.Prices : (usual ?? {});
  if (!Currency) throw mistake("Set the brand’s prices first, under Prices and checkout");
  const amount = (label, name) =>
    amountField(
      `${label} (${Currency})`,
      name,
      { ...group.Prices, Decimals },
      { hint: usual?.[name] && `Usually ${spellMoney(usual[name], usual)}.` },
    );
  const fields = [pair(amount("One photo", "PhotoCents"), amount("The whole group", "GroupCents"))];
  const save = (values) => api("PUT", pathOf(group), { Prices: pricesIn(values, Currency, Decimals) });
  const saved = await ask(
    { title: "Prices for this group", about: "Leave one empty to use the brand’s.", fields, verb: "Save" },
    save,
  );
  if (saved) toast("Saved");
  return saved;
}
