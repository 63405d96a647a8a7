// Reads money as people type it. What could mean two amounts is refused, as a wrong guess is out by a thousand times.

/** @typedef {{Currency: string, Decimals: number}} Unit */
/** @typedef {{cents: number | null, problem?: undefined} | {cents?: undefined, problem: string}} Reading */

const THOUSANDS = /^[1-9]\d{0,2}([., ])\d{3}(?:\1\d{3})*$/;
const LAKHS = /^[1-9]\d?(?:,\d\d)+,\d{3}$/;

/**
 * In the currency's smallest unit. An empty text is null.
 * @param {string} typed
 * @param {Unit} unit
 * @returns {Reading}
 */
export function readAmount(typed, unit) {
  const { Currency, Decimals } = unit;
  const refusal = (/** @type {string} */ why) => ({ problem: `“${typed.trim()}” ${why}` });
  const text = plain(typed);
  if (!text) return { cents: null };
  const noPrice = refusal(`is not a price. Write it like ${(12).toFixed(Decimals)}`);
  const [, before, number, after] = text.match(/^([\p{L}\p{Sc}]*) ?([\d., ]*\d) ?([\p{L}\p{Sc}]*)$/u) ?? [];
  if (!number) return noPrice;
  const foreign = [before, after].find((sign) => sign && !signsOf(Currency).includes(sign.toUpperCase()));
  if (foreign) return refusal(`has “${foreign}” in it, but the price is in ${Currency}`);

  const [, head = number, mark = "", tail = ""] = number.match(/^(.*)([.,])(\d+)$/) ?? [];
  // With three decimals, 1.250 is how we show a price, so it must be read back as that.
  if (Decimals > 0 && /^[1-9]\d{0,2}[.,]\d{3}$/.test(number) && !(Decimals >= 3 && mark === ".")) {
    const asDecimals = Decimals >= 3 ? `${head}.${tail}` : `${head}.${tail.slice(0, Decimals)}`;
    const name = mark === "." ? "point" : "comma";
    return refusal(`is unclear: its ${name} may mark thousands or decimals. Write ${head}${tail} or ${asDecimals}`);
  }
  const isWhole = isInteger(number) && (Decimals < 3 || head.includes(mark));
  const [whole, minor] = isWhole ? [number, ""] : [head, tail];
  if (!isWhole && (whole.includes(mark) || (whole && !isInteger(whole)))) return noPrice;
  if (minor.length > Decimals) return refusal(`has too many decimals: ${Currency} has ${Decimals || "none"}`);

  const cents = Number(whole.replace(/\D/g, "") + minor.padEnd(Decimals, "0"));
  if (!Number.isSafeInteger(cents)) return refusal("is too large for a price");
  return cents ? { cents } : { problem: "A price must be more than nothing. Leave it empty to have none" };
}

/**
 * As a field shows it, and as `readAmount` reads it back.
 * @param {number | null | undefined} cents
 * @param {number} decimals
 */
export function writeAmount(cents, decimals) {
  return cents ? (cents / 10 ** decimals).toFixed(decimals) : "";
}

/** @param {string} digits */
const isInteger = (digits) => /^\d+$/.test(digits) || THOUSANDS.test(digits) || LAKHS.test(digits);

/**
 * Only full-width characters are normalised, or 12² would become 122. The Swiss group with an apostrophe.
 * @param {string} typed
 */
function plain(typed) {
  const narrow = typed.replace(/[\uff01-\uff5e\uffe0-\uffe6]/g, (wide) => wide.normalize("NFKC"));
  return narrow.replace(/[\s'’]+/g, " ").trim();
}

/** @param {string} currency */
function signsOf(currency) {
  return /** @type {const} */ (["code", "symbol", "narrowSymbol"]).map((currencyDisplay) => {
    const parts = new Intl.NumberFormat("en", { style: "currency", currency, currencyDisplay }).formatToParts(1);
    return parts.find(({ type }) => type === "currency")?.value.toUpperCase();
  });
}
