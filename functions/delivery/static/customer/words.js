// The page's words, numbers and dates in its language. The server sends that language's part of the catalogue.

const words = JSON.parse(document.body.dataset.words);
export const language = document.documentElement.lang;
// The catalogue knows no regions, but clocks and prices should look as they do at home.
const locale = navigator.languages.find((each) => each.split("-")[0] === language) ?? language;
const plurals = new Intl.PluralRules(language);

/** `one|other` is chosen between by `count`. */
export function t(key, values = {}) {
  const forms = words[key].split("|");
  const form = plurals.select(values.count ?? 0) === "one" ? forms[0] : forms.at(-1);
  return form.replace(/\{(\w+)\}/g, (_, name) => values[name].toLocaleString(locale));
}

export const hasWords = (key) => Object.hasOwn(words, key);

export function money(cents, { Currency, Decimals }) {
  const digits = { minimumFractionDigits: Decimals, maximumFractionDigits: Decimals };
  return (cents / 10 ** Decimals).toLocaleString(locale, { style: "currency", currency: Currency, ...digits });
}

/** Such as "in 9 minutes". */
export function spellWait(seconds) {
  const [size, unit] = seconds > 3600 ? [3600, "hour"] : [60, "minute"];
  return new Intl.RelativeTimeFormat(locale).format(Math.ceil(seconds / size), unit);
}

export function spellDay(day) {
  const [year, month, date] = day.split("-").map(Number);
  return t("date", { day: date === 1 ? words.first_day : String(date), month: words.months.split(",")[month - 1], year: String(year) });
}

const clockStyle = { timeZone: "UTC", hour: "numeric", minute: "2-digit" };
const [time, dayAndTime] = [{}, { day: "numeric", month: "short" }].map(
  (more) => new Intl.DateTimeFormat(locale, { ...clockStyle, ...more }),
);

export const spellClock = (clock, withDay) => (withDay ? dayAndTime : time).format(clock * 1000);
