// What members' tokens and API keys share: asking for one, listing them, and revoking one.

import { element } from "../../common/dom.js";
import { DAY_SECONDS, nowUnix, shortDay, timeOf, unixOfUtc } from "../calendar.js";
import { button, chip, choice, field, muted, pair } from "../kit/controls.js";
import { ask, closer, sheet } from "../kit/forms.js";
import { dotted, line, Listing } from "../kit/parts.js";
import { api, session, signOutAfter } from "../session.js";
import { lifetimes } from "./lifetimes.js";

export const spellEnd = (unix) => `${shortDay(unix)}, ${timeOf(unix)}`;

/** Resolves to the new credential with its secret, or to null. `more(values)` gives what `fields` add to the request. */
export function askForCredential(path, { label, placeholder, fields = [], more = () => {}, ...question }) {
  const { expires: ownEnd } = session.me.credential;
  const hint = ownEnd && "Your own sign-in ends then, and can make nothing that lasts longer.";
  const lasts = choice("Lasts", "days", lifetimes(ownEnd, nowUnix(), spellEnd), "", hint);
  lasts.querySelector("select").dataset.name = "expires";
  const issue = (values) =>
    api("POST", path, {
      name: values.name,
      expires: values.days ? nowUnix() + values.days * DAY_SECONDS : undefined,
      ...more(values),
    });
  return ask({ ...question, fields: [pair(field(label, "name", "", { maxlength: 255, placeholder }), lasts), ...fields] }, issue);
}

/**
 * A list of what can be revoked. `describe(item)` gives its `{id, name, facts}`, and `isFixed` if this caller may not.
 * `consequence(item)` resolves to `{about, fields, first(values)}`, where `first` is done before it is revoked.
 */
export function revocable(path, { label, none, consequence, describe, onRevoked = () => {} }) {
  const isOwn = (item) => Boolean(item.id) && item.id === session.me.credential.id;

  async function revoke(id, name) {
    const item = (await api("GET", path)).find((each) => describe(each).id === id); // The list may be seconds old.
    if (item?.last_way_in) return explainLastWayIn(name, isOwn(item));
    if (item) {
      const { about, fields, first } = await consequence(item);
      const warning = isOwn(item) && element("p", { class: "problem" }, "You are signed in with it, so you will be signed out.");
      const question = { title: `Revoke “${name}”?`, about, fields: [warning, ...(fields ?? [])], kind: "danger", role: "alertdialog" };
      await ask({ ...question, verb: isOwn(item) ? "Revoke and sign out" : "Revoke" }, async (values) => {
        await first?.(values);
        const remove = () => api("DELETE", `${path}/${id}`);
        await (isOwn(item) ? signOutAfter(remove, `You revoked “${name}”, which you were signed in with.`) : remove());
      });
    }
    await Promise.all([listing.refresh(), onRevoked()]);
  }

  const itemFor = (item) => {
    const { id, name, facts, isFixed } = describe(item);
    return line(
      name,
      dotted(`Since ${shortDay(unixOfUtc(item.created_date))}`, facts),
      isOwn(item) && chip("You are using this", "warm"),
      item.last_way_in && chip("Last way in"),
      !isFixed && button("Revoke", () => revoke(id, name), { "aria-label": `Revoke ${name}` }),
    );
  };
  // A row is drawn again when its item changes, and expiring is such a change.
  const read = async () => ({ items: (await api("GET", path)).map((item) => ({ ...item, isOver: item.expires <= nowUnix() })) });
  const listing = new Listing({ label, read, itemFor, ifEmpty: () => muted(none) });
  return listing;
}

function explainLastWayIn(name, isOwn) {
  const why = `${isOwn ? "You are signed in with it, and it" : "It"} is the organisation’s last lasting way in for an admin.`;
  const remedy = "First make an API key with no limit, or a sign-in link for an admin, that lasts until revoked.";
  const content = element("div", { class: "fields" }, muted(`${why} ${remedy}`), element("div", { class: "row end" }, closer("Close")));
  sheet(`“${name}” can’t be revoked yet`, content, { role: "alertdialog" });
}

export const describeCredential =
  (unnamed) =>
  ({ id, name, expires, isOver }) => ({
    id,
    name: name || unnamed,
    facts: expires ? `${isOver ? "expired" : "expires"} ${spellEnd(expires)}` : "lasts until revoked",
  });
