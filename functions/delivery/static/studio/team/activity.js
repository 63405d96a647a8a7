// The audit trail, in sentences.

import { counted, element } from "../../common/dom.js";
import { hasPart } from "../../common/http.js";
import { moment } from "../calendar.js";
import { nameOf } from "../groups/choosing.js";
import { line, Listing, nothing, titleOf } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { withQuery } from "../place.js";
import { api, may, ofOrganisation } from "../session.js";
import { LISTS } from "./lists.js";
import { actorNames } from "./names.js";
import { inRuns, sentenceFor } from "./sentences.js";

const PAGE = 200;

export async function showActivity(page) {
  let nameOfActor = await actorNames();
  const groups = new Map();
  const groupName = (id) =>
    groups.get(id) ??
    groups
      .set(
        id,
        api("GET", `/v1/Group/${id}`).then(nameOf, () => null),
      )
      .get(id);

  function thingIn(some, { subjects, subject_name, member }) {
    const noun = some.replace(/^an? /, "");
    const [id] = subjects;
    if (subjects.length > 1) return counted(subjects.length, noun);
    if (subject_name) return `the ${noun} “${subject_name}”`;
    if (noun === "member") return member.replace(/^A (?=former|member)/, "a ");
    if (noun === "prepaid code") return `the ${noun} that ends in ${id}`;
    if (noun === "order" && hasPart("sales") && may("order_manage")) return element("a", { href: `#/orders/${id}` }, some);
    if (noun !== "group" || !may("library_read")) return some;
    const holder = element("span", {}, some); // One that is gone has no view to link to.
    groupName(id).then((name) => name && holder.replaceChildren(element("a", { href: `#/groups/${id}` }, `“${name}”`)));
    return holder;
  }

  function itemFor(run) {
    const { before, some, after } = sentenceFor(LISTS.sentences, run.action);
    const what = element("span", { class: "plain" }, ` ${before}`, some && thingIn(some, run), after);
    return line(element("span", { title: `${run.action} ${run.subjects.slice(0, 20).join(" ")}` }, run.who, what), moment(run.at));
  }

  // A row is drawn again when its item changes, so the names are part of it.
  const named = (run) => ({
    ...run,
    who: nameOfActor(run.actor.kind, run.actor.id, run.via),
    member: run.action.startsWith("member.") && nameOfActor("user", run.subject),
  });
  const entriesAt = (query) => api("GET", withQuery(ofOrganisation("audit"), query));
  let newest;
  const read = async (cursor) => {
    const { entries, next } = await entriesAt({ limit: PAGE, next: cursor });
    if (!cursor) {
      if (newest) nameOfActor = await actorNames();
      newest = JSON.stringify(entries.slice(0, 1));
    }
    return { items: inRuns(entries).map(named), next };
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
  keepLooking(page, async () => JSON.stringify((await entriesAt({ limit: 1 })).entries) !== newest && listing.refresh());
}
