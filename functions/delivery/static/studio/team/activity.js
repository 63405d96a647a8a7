// The audit trail, in sentences.

import { counted, element } from "../../common/dom.js";
import { moment } from "../calendar.js";
import { nameOf } from "../groups/choosing.js";
import { line, Listing, nothing, titleOf } from "../kit/parts.js";
import { withQuery } from "../place.js";
import { api, ofOrganisation } from "../session.js";
import { actorNames } from "./names.js";

const PAGE = 200;
const THINGS = { api_key: "API key", token: "sign-in link", code: "prepaid code", authorisation: "app’s permission" };
// `%` is the thing. An action that is not here reads well enough as "deleted %".
const PHRASES = {
  acl_changed: "changed who shares %",
  audience_changed: "changed who sees %",
  author_changed: "changed the author of %",
  available: "put % back in use",
  buyer_erased: "erased the buyer of %",
  cap_changed: "changed the storage limit",
  cognito_user_assigned: "assigned a Cognito user",
  cover_given: "gave away the cover of %",
  cover_withdrawn: "withdrew the free cover of %",
  hidden: "hid %",
  link_issued: "issued a fresh link for %",
  link_replaced: "replaced the link of %",
  location_hidden: "hid the location of %",
  location_shown: "showed the location of %",
  made_private: "made % private",
  made_public: "made % public",
  paid: "settled %",
  pin_removed: "removed the PIN of %",
  pin_set: "set the PIN of %",
  priced: "set the prices of %",
  purged: "deleted % for good",
  put_on_sale: "put % on sale",
  role_changed: "changed the role of %",
  sign_in_changed: "changed the Cognito user of %",
  token_reused: "saw a spent token used again under %",
  unhidden: "unhid %",
  visibility_changed: "changed who sees %",
  "codes.issued": "made prepaid codes",
  "counter.closed": "turned paying at the counter off",
  "counter.opened": "turned paying at the counter on",
  "email.queued": "sent an email",
  "favourites.deleted": "deleted a customer’s favourites",
  "member.cap_changed": "changed the storage limit of %",
  "member.joined": "joined by signing in",
  "organisation.hold_ended": "stopped holding new photos for approval",
  "organisation.hold_started": "began to hold new photos for approval",
  "stripe.disconnected": "disconnected Stripe",
  "stripe.keys_saved": "saved Stripe’s keys",
  "webhook.rotated": "replaced the secret of %",
};

export async function showActivity(page) {
  const nameOfActor = await actorNames();
  const groups = new Map();
  const groupName = (id) =>
    groups.get(id) ??
    groups
      .set(
        id,
        api("GET", `/v1/Group/${id}`).then(nameOf, () => null),
      )
      .get(id);

  function thingIn(kind, subjects, keptName) {
    const noun = THINGS[kind] ?? kind.replaceAll("_", " ");
    if (subjects.length > 1) return counted(subjects.length, noun);
    if (keptName) return kind === "authorisation" ? `the permission of “${keptName}”` : `the ${noun} “${keptName}”`;
    const [id] = subjects;
    const some = `${/^[aeiou]/i.test(noun) ? "an" : "a"} ${noun}`;
    if (kind === "member") return nameOfActor("user", id).replace(/^A former/, "a former");
    if (kind === "order") return element("a", { href: `#/orders/${id}` }, some);
    if (kind !== "group") return kind === "organisation" ? "the organisation" : some;
    const link = element("a", { href: `#/groups/${id}` }, some);
    groupName(id).then((name) => name && link.replaceChildren(`“${name}”`));
    return link;
  }

  function itemFor({ at, actor, via, action, subjects, subject_name }) {
    const [kind, verb] = action.split(".");
    const [before, after] = (PHRASES[action] ?? PHRASES[verb] ?? `${verb.replaceAll("_", " ")} %`).split("%");
    const thing = after !== undefined && thingIn(kind, [...subjects], subject_name);
    const what = element("span", { class: "plain" }, ` ${before}`, thing, after);
    return line(
      element("span", { title: `${action} ${[...subjects].slice(0, 20).join(" ")}` }, nameOfActor(actor.kind, actor.id, via), what),
      moment(at),
    );
  }

  const read = async (cursor) => {
    const { entries, next } = await api("GET", withQuery(ofOrganisation("audit"), { limit: PAGE, next: cursor }));
    return { items: inRuns(entries), next };
  };
  const listing = new Listing({
    label: "Changes",
    read,
    itemFor,
    ifEmpty: () => nothing("clock", "Nothing has been changed yet"),
  });
  page.node.append(
    titleOf("Audit trail", "Who changed members, keys, brands, sales and who sees a photo, and who deleted what."),
    listing.node,
  );
  await listing.reload();
}

/** Deleting a selection makes an entry for each photo, and reads better as one line. */
function inRuns(entries) {
  const runs = [];
  for (const entry of entries) {
    const run = runs.at(-1);
    const continues =
      entry.action.startsWith("photo.") &&
      run?.action === entry.action &&
      run.actor.id === entry.actor.id &&
      run.via === entry.via &&
      run.earliest - entry.at < 60;
    if (continues) Object.assign(run, { earliest: entry.at }).subjects.add(entry.subject);
    else runs.push({ ...entry, earliest: entry.at, subjects: new Set([entry.subject]) });
  }
  return runs;
}
