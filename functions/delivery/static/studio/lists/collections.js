// Collections, through fylr's API. They are for the team, where galleries are for showing.

import { counted } from "../../common/dom.js";
import { choice, field } from "../kit/controls.js";
import { mistake } from "../kit/forms.js";
import { photosAt } from "../photos/reading.js";
import { api, session } from "../session.js";
import { inEdits } from "./edits.js";

const ROOT = "/v1/collection";
const [LISTS_PAGE, PAGE, WHOLE_PAGE] = [500, 200, 1000];
const LANGUAGE = "en-US";
const SHARING = {
  none: ["Only me", []],
  view: ["The team can look", ["bag_read", "read"]],
  edit: ["The team can add and arrange", ["bag_read", "read", "link", "unlink"]],
};

const isTeam = (who) => String(who.group?._id) === session.me.organisation.id;
const isMe = (who) => String(who.user?._id) === session.me.id;
const idOfEntry = (entry) => entry._global_object_id.split("@")[0];
const languageOf = (texts) => (texts && typeof texts === "object" && !(LANGUAGE in texts) && Object.keys(texts)[0]) || LANGUAGE;
const textOf = (texts) => (typeof texts === "string" ? texts : (texts?.[languageOf(texts)] ?? ""));
const withText = (texts, text) => ({ ...(typeof texts === "object" ? texts : {}), [languageOf(texts)]: text });

function ofCollection(stored) {
  const { collection, _owner, _acl, _count } = stored;
  const isOwner = isMe(_owner) || session.me.id === null || (isTeam(_owner) && session.me.role === "admin");
  const has = (right) => isOwner || _acl.some(({ who, rights }) => (isTeam(who) || isMe(who)) && right in rights);
  const teams = _acl.find(({ who }) => isTeam(who))?.rights ?? {};
  const sharing = "link" in teams ? "edit" : "bag_read" in teams ? "view" : "none";
  return {
    id: String(collection._id),
    name: textOf(collection.displayname) || "Unnamed collection",
    description: textOf(collection.description),
    count: _count,
    facts: counted(_count, "photo"),
    audience: _acl.length ? "Shared" : "",
    mayEdit: has("bag_write") || has("bag_delete"),
    mayArrange: has("link"),
    mayDelete: has("bag_delete"),
    mayShare: has("bag_acl"),
    sharing,
    stored,
  };
}

/** Other languages' texts, and what other parties were granted, are kept. */
function bodyOf({ name, description = "", sharing }, list) {
  const { collection = {}, _acl = [] } = list?.stored ?? {};
  const texts = {
    displayname: withText(collection.displayname, name),
    description: withText(collection.description, description),
  };
  const body = { collection: { ...texts, _version: list && collection._version + 1 } };
  if (!sharing || sharing === (list?.sharing ?? "none")) return body;
  const rights = Object.fromEntries(SHARING[sharing][1].map((right) => [right, {}]));
  const team = sharing === "none" ? [] : [{ who: { group: { _id: session.me.organisation.id } }, rights }];
  return { ...body, _acl: [..._acl.filter(({ who }) => !isTeam(who)), ...team] };
}

/** fylr answers 202 with `tasks`, and changes nothing, if a collection would show what its owner may not share. */
async function post(path, body) {
  const answer = await api("POST", ROOT + path, body);
  if (answer.tasks) throw mistake("A shared collection can hold only photos that its owner may share: their own, or public ones");
  return answer;
}

async function entriesOf(list, offset, limit) {
  const { objects, count } = await api("GET", `${ROOT}/objects/${list.id}?limit=${limit}&offset=${offset}`);
  return { ids: objects.map(idOfEntry), next: offset + limit < count ? offset + limit : null };
}

async function allIdsOf(list) {
  const found = [];
  for (let offset = 0; offset !== null; ) {
    const { ids, next } = await entriesOf(list, offset, WHOLE_PAGE);
    found.push(...ids);
    offset = next;
  }
  return found;
}

/** A splice counts entries that the wall leaves out, and that colleagues have added since, so ask where one stands. */
async function indexAfter(list, id) {
  for (let offset = 0; offset !== null; ) {
    const { ids, next } = await entriesOf(list, offset, WHOLE_PAGE);
    if (ids.includes(id)) return offset + ids.indexOf(id) + 1;
    offset = next;
  }
  throw mistake("The collection has been changed by someone else");
}

const placeLast = (list, ids) => inEdits(ids, (objects) => post(`/push/${list.id}`, { objects }));

export const COLLECTIONS = {
  noun: "collection",
  plural: "Collections",
  icon: "layers",
  address: "#/collections",
  about: "Working sets of photos, for yourself or for the team.",

  fieldsFor: (list) => [
    field("Name", "name", list?.name, { required: "", maxlength: 255 }),
    field("Description", "description", list?.description, { lines: 3, maxlength: 2000 }),
    (list?.mayShare ?? true) &&
      choice(
        "Shared with",
        "sharing",
        Object.entries(SHARING).map(([name, [text]]) => [name, text]),
        list?.sharing,
      ),
  ],

  async all() {
    const found = [];
    for (let offset = 0; found.length === offset; offset += LISTS_PAGE) {
      found.push(...(await api("GET", `${ROOT}/list?offset=${offset}&limit=${LISTS_PAGE}`)).map(ofCollection));
    }
    return found.reverse();
  },

  /** A collection has no cover of its own, so its first photo stands in. */
  async pictureOf(list) {
    return (await api("GET", `${ROOT}/objects/${list.id}?limit=1`)).objects[0]?.image?.versions[500];
  },

  get: async (id) => ofCollection(await api("GET", `${ROOT}/${id}`)),
  create: async (values) => ofCollection(await post("", bodyOf(values))),
  edit: (list, values) => post(`/${list.id}`, bodyOf(values, list)),
  remove: (list) => api("DELETE", `${ROOT}/${list.id}`),

  /** fylr gives the order. Photos that the wall has `shown` already are kept current by the feed. */
  source: (list, shown) => async (offset) => {
    const { ids, next } = await entriesOf(list, offset ?? 0, PAGE);
    const known = new Map(shown().map((photo) => [photo.id, photo]));
    const missing = ids.filter((id) => !known.has(id)).join();
    const { photos } = missing ? await photosAt("/v2/photos", { ids: missing })(null, true) : { photos: [] };
    for (const photo of photos) known.set(photo.id, photo);
    return { photos: ids.map((id) => known.get(id)).filter(Boolean), next };
  },

  /** Resolves to how many are new. The others stay where they are. */
  async add(list, ids) {
    const there = new Set(await allIdsOf(list));
    const fresh = ids.filter((id) => !there.has(id));
    await placeLast(list, fresh);
    return fresh.length;
  },

  placeLast,
  place: (list, ids, after) =>
    inEdits(ids, async (objects, last = after) =>
      post(`/splice/${list.id}`, { index: last ? await indexAfter(list, last) : 0, objects }),
    ),

  take: (list, ids) => inEdits(ids, (objects) => post(`/remove/${list.id}`, { objects })),
};
