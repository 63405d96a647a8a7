// The server names a field as its API spells it: `redirect_uris.0: this must be…`. People know it by its label.

/**
 * @typedef {object} Field One of a form's.
 * @property {string} name
 * @property {string} label
 */

const FAULT = /^([A-Za-z_][\w.]*): (.+)$/s;
const BETWEEN_FAULTS = /; (?=[A-Za-z_][\w.]*: )/;
// Words of the API's own, as the studio's labels have them.
const PLAINER = new Map([
  ["url", "address"],
  ["uri", "address"],
  ["uris", "addresses"],
  ["cents", "price"],
  ["unix", ""],
  ["id", ""],
  ["ids", ""],
]);

/**
 * Rewrites a refusal, and gives the fields that it is about. One that is not among `fields` is spelled out in words.
 * @template {Field} Known
 * @param {string} message
 * @param {Known[]} fields
 */
export function explain(message, fields = []) {
  /** @type {Known[]} */
  const blamed = [];
  if (!FAULT.test(message)) return { text: message, blamed };
  const sentences = message.split(BETWEEN_FAULTS).map((fault) => {
    const [, path = "", reason = ""] = fault.match(FAULT) ?? [];
    const steps = path.split(".");
    const names = steps.filter((step) => !/^\d+$/.test(step));
    const place = steps.findLast((step) => /^\d+$/.test(step));
    const field = fieldFor(names, fields);
    if (field) blamed.push(field);
    const label = field?.label ?? capitalised(wordsOf(names.at(-1) ?? "").join(" ") || "id");
    return `${label}${place ? `, no. ${Number(place) + 1}` : ""}: ${plainer(reason, path)}`;
  });
  return { text: sentences.join("; "), blamed };
}

/**
 * The innermost name counts first: `Watermark.Opacity` is the field `opacity`, if the form has one.
 * @template {Field} Known
 * @param {string[]} names
 * @param {Known[]} fields
 */
function fieldFor(names, fields) {
  const spelled = (/** @type {string} */ text) => wordsOf(text).join("");
  for (const name of names.toReversed()) {
    const words = wordsOf(name);
    if (!words.length) continue;
    const same = fields.find((each) => [spelled(each.name), spelled(each.label)].includes(words.join("")));
    const alike = fields.filter((each) => spelled(each.name) === words[0]); // Such as `contact` for `ContactUrl`.
    if (same || alike.length === 1) return same ?? alike[0];
  }
  return undefined;
}

/** @param {string} name */
function wordsOf(name) {
  const words =
    name
      .replace(/([a-z])([A-Z])/g, "$1 $2")
      .toLowerCase()
      .match(/[\p{L}\d]+/gu) ?? [];
  return words.map((word) => PLAINER.get(word) ?? word).filter(Boolean);
}

/**
 * @param {string} reason
 * @param {string} path
 */
function plainer(reason, path) {
  const said = reason
    .replace(/^(Input|String|List|Value) should/, "this should")
    .replace(/^Field required$/, "this is needed")
    .replace(/ after validation/, "");
  // The field takes whole dollars or the like, and the server's limit is not in those.
  return /cents$/i.test(path) && /[1-9]\d*$/.test(said) ? `${said} of the currency’s smallest unit` : said;
}

const capitalised = (/** @type {string} */ text) => text.charAt(0).toUpperCase() + text.slice(1);
