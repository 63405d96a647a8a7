// What photos cost, and where customers pay: on our pages, or in a shop of the organisation's own.

import { element } from "../../common/dom.js";
import { hasPart } from "../../common/http.js";
import { toast } from "../../common/toast.js";
import { choice, field, muted, pair } from "../kit/controls.js";
import { ask, mistake } from "../kit/forms.js";
import { panel, titleOf } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { api, may } from "../session.js";
import { writeAmount } from "./amounts.js";
import { OpenBrand, withScheme } from "./branding.js";
import { Draft } from "./draft.js";
import { centsIn, DECIMALS, spellMoney } from "./money.js";
import { waysToPay } from "./payments.js";

const COMMON_CURRENCIES = ["USD", "EUR", "GBP", "CAD", "AUD", "NZD", "CHF", "JPY"];
const AMOUNTS = ["PhotoCents", "GroupCents"];

export async function showPrices(page) {
  const brand = new OpenBrand(page);
  const ways = hasPart("sales") && waysToPay();
  const look = () => Promise.all([brand.read(), ways && ways.read()]);
  await look();
  const handedOver = element(
    "p",
    { class: "notice" },
    "Customers are sent to your own shop, so the prices and ways to pay here are not in use.",
  );
  brand.follow(({ CheckoutUrl }) => (handedOver.hidden = !CheckoutUrl));
  const address = field("Checkout address", "CheckoutUrl", "", {
    inputmode: "url",
    maxlength: 2000,
    placeholder: "https://shop.example/checkout",
  });
  const shop = brand.form({
    noun: "address",
    fields: [address],
    valuesIn: ({ CheckoutUrl }) => ({ CheckoutUrl }),
    editFor: ({ CheckoutUrl }) => ({ CheckoutUrl: withScheme(CheckoutUrl) }),
  });
  const ceiling = "No one pays more than the price of the whole group. A group can have prices of its own.";
  page.node.append(
    titleOf("Prices and checkout", "", brand.chooser),
    ...(ways ? [handedOver, panel("Prices", ceiling, pricesOf(brand)), panel("Ways to pay", "", ways.node)] : []),
    panel(
      "Your own shop",
      "With an address here, customers’ picks go to your shop, which takes the money and issues a pass.",
      shop,
    ),
  );
  keepLooking(page, look);
}

const amountField = (label, name, text, hint) => field(label, name, text, { inputmode: "decimal", hint });

/** Those of the amounts that `typed` has. */
function amountsIn(typed, unit) {
  return Object.fromEntries(AMOUNTS.filter((name) => name in typed).map((name) => [name, centsIn(typed[name], unit)]));
}

function pricesOf(brand) {
  if (!may("money_manage")) {
    const words = muted();
    brand.follow(({ Prices }) => {
      const spelled = (name) => (Prices?.[name] ? spellMoney(Prices[name], Prices) : "no price");
      words.textContent = `One photo: ${spelled("PhotoCents")}. The whole group: ${spelled("GroupCents")}. Admins set prices.`;
    });
    return words;
  }
  const names = new Intl.DisplayNames("en", { type: "currency" });
  const currencies = [...new Set([...COMMON_CURRENCIES, ...DECIMALS.keys()])];
  const fields = [
    choice(
      "Currency",
      "Currency",
      currencies.map((code) => [code, `${code} · ${names.of(code)}`]),
    ),
    pair(
      amountField("One photo", "PhotoCents", "", "Empty: sold only whole."),
      amountField("The whole group", "GroupCents", "", "Empty: no ceiling."),
    ),
  ];
  const valuesIn = ({ Prices }) => ({
    ...(Prices && { Currency: Prices.Currency }),
    ...Object.fromEntries(AMOUNTS.map((name) => [name, writeAmount(Prices?.[name], Prices?.Decimals)])),
  });
  let typedIn = null;

  function editFor(changes, values) {
    const { Currency } = values;
    if (typedIn !== Currency) {
      typedIn = Currency;
      throw mistake(`A colleague has changed the currency to ${Currency}. Check the amounts, and save again`);
    }
    // A change of currency must give both amounts again.
    const amounts = amountsIn("Currency" in changes ? values : changes, { Currency, Decimals: DECIMALS.get(Currency) });
    if ("Currency" in changes && !Object.values(amounts).some(Boolean))
      throw mistake("Give a price too. A currency is kept only with one");
    return { Prices: { Currency, ...amounts } };
  }
  const form = brand.form({ noun: "prices", fields, valuesIn, editFor });
  form.addEventListener("input", () => (typedIn = form.elements.Currency.value));
  return form;
}

export async function askForGroupPrices({ GroupId }) {
  const path = `/v1/Group/${GroupId}`;
  const { BrandId, Prices: own } = await api("GET", path);
  const { Prices: usual } = await api("GET", `/v1/Brand/${BrandId}`);
  const unit = own ?? usual;
  if (!unit) throw mistake("Set the brand’s prices first, under Prices and checkout");
  const { Currency, Decimals } = unit;
  const amount = (label, name) =>
    amountField(
      `${label} (${Currency})`,
      name,
      writeAmount(own?.[name], Decimals),
      usual?.[name] && `Usually ${spellMoney(usual[name], usual)}.`,
    );
  const fields = [pair(amount("One photo", "PhotoCents"), amount("The whole group", "GroupCents"))];
  const draft = new Draft([...fields[0].querySelectorAll("input")]);
  const about =
    usual && usual.Currency !== Currency
      ? `The brand’s prices are in ${usual.Currency}, so they apply only if both are left empty.`
      : "Leave one empty to use the brand’s.";
  const save = async () => {
    const amounts = amountsIn(draft.changes(), unit);
    return Object.keys(amounts).length > 0 && api("PUT", path, { Prices: { Currency, ...amounts } });
  };
  const saved = await ask({ title: "Prices for this group", about, fields, verb: "Save" }, save);
  if (saved) toast("Saved");
  return saved;
}
