// A member's galleries, through 500px's API, and their photos through `/v2`. shelf.js and list.js show them, as they do collections.

import { counted } from "../../common/dom.js";
import { call, hasPart, urlOf } from "../../common/http.js";
import { toast } from "../../common/toast.js";
import { button, field, tick } from "../kit/controls.js";
import { confirmed, mistake } from "../kit/forms.js";
import { shareLink } from "../kit/share.js";
import { photosAt } from "../photos/reading.js";
import { api, may, session } from "../session.js";
import { inEdits } from "./edits.js";

const PAGE = 100;
const root = () => `/v1/users/${session.me.id}/galleries`;
const at = (list, rest = "") => `${root()}/${list.id}${rest}`;
const bodyOf = ({ name, description, isPublic }) => ({ name, description, privacy: isPublic ? 0 : 1 });

function ofGallery({ id, name, description, items_count, privacy, cover_photo }) {
  const picture = cover_photo?.images.find(({ size }) => size === "500").url;
  const rights = { mayEdit: true, mayArrange: true, mayDelete: true };
  return {
    id: String(id),
    name,
    description,
    count: items_count,
    facts: counted(items_count, "photo"),
    picture,
    audience: privacy ? "" : "Public",
    ...rights,
  };
}

/** 500px's API answers 200 with a verdict on each photo. */
async function editItems(list, edit) {
  const refused = Object.values(await api("PUT", at(list, "/items"), edit)).find((result) => result.error);
  if (refused) throw mistake(refused.error);
}

/** Asks the link itself, with no credential, how many photos it shows. */
async function leftOut(list, path) {
  if (!hasPart("pages")) return "";
  const [{ count }, { count: own }] = await Promise.all([call("GET", `${path}/outline`), GALLERIES.get(list.id)]);
  const colleagues = may("photo_see_any") ? "" : ", a colleague’s that is not public";
  const why = `The link leaves out a photo that is hidden or held${colleagues}, or one whose group has a PIN.`;
  return count < own ? ` They will see ${count} of its ${counted(own, "photo")}. ${why}` : "";
}

async function share(list, method = "GET") {
  const path = `/${(await api(method, at(list, "/share_url"), undefined, { once: method === "POST" })).share_url}`;
  const replace = async ({ target }) => {
    if (!(await confirmed("Replace the link?", "The link that you have given out stops working.", "Replace link"))) return;
    target.closest("dialog").close();
    await share(list, "POST");
  };
  const about = `Anyone with this link sees the gallery. Photos that are for sale are watermarked.${await leftOut(list, path)}`;
  const tools = [button("Replace link", replace, { kind: "quiet" })];
  await shareLink({ title: "Share this gallery", about, link: urlOf(path), codePath: `${path}/qr.svg`, tools });
}

export const GALLERIES = {
  noun: "gallery",
  plural: "Galleries",
  icon: "book",
  address: "#/galleries",
  about: "Your own choices of photos, in your order, each with a link to hand out.",
  share,

  fieldsFor: (list) => [
    field("Name", "name", list?.name, { required: "", maxlength: 255 }),
    field("Description", "description", list?.description, { lines: 3, maxlength: 5000 }),
    tick("Public: anyone can find it through the API, without its link", "isPublic", Boolean(list?.audience)),
  ],

  async all() {
    const found = [];
    for (let page = 1; ; page++) {
      const { galleries, total_pages } = await api("GET", `${root()}?rpp=${PAGE}&page=${page}`);
      found.push(...galleries.map(ofGallery));
      if (page >= total_pages) return found;
    }
  },

  get: async (id) => ofGallery((await api("GET", at({ id }))).gallery),
  create: async (values) => ofGallery((await api("POST", root(), bodyOf(values))).gallery),
  edit: (list, values) => api("PUT", at(list), bodyOf(values)),
  remove: (list) => api("DELETE", at(list)),
  reposition: (ids, before) => api("PUT", `${root()}/reposition`, { galleries: ids, before_id: before }),

  async setCover(list, photo) {
    await api("PUT", at(list), { cover_photo_id: photo.id });
    toast("Cover changed");
  },

  isInFeed: true,
  source: (list) => photosAt(`/v2/albums/${list.id}/photos`),

  /** Resolves to how many are new. The others stay where they are. */
  async add(list, ids) {
    const album = `/v2/albums/${list.id}`;
    const before = await api("GET", `${album}?fields=photo_count`);
    const answers = await inEdits(ids, (add) => api("POST", `${album}/photos?fields=photo_count`, { add }));
    return Math.min(ids.length, Math.max(0, answers.at(-1).photo_count - before.photo_count));
  },

  placeLast: (list, ids) => inEdits(ids, (photos) => editItems(list, { add: { photos, before: { id: null } } })),

  /** Puts photos straight after `after`, or first if that is null, whether or not they are there already. */
  place: (list, ids, after) =>
    inEdits(ids, (photos, last) => editItems(list, { add: { photos, after: { id: last ?? after } } })),

  take: (list, ids) => inEdits(ids, (photos) => editItems(list, { remove: { photos } })),
};
