// What has been sold, to warn before its buyers lose it.

import { counted } from "../../common/dom.js";
import { hasPart } from "../../common/http.js";
import { confirmed } from "../kit/forms.js";
import { idOf, isOffSale } from "../photos/photo.js";
import { api, may } from "../session.js";

export const salesOf = async (groupId) => (hasPart("sales") ? api("GET", `/v1/Order/Sold?GroupId=${groupId}`) : { PhotoIds: [] });

export async function soldAmong(photos) {
  const isSold = new Map();
  for (const groupId of new Set(photos.map((photo) => photo.group).filter(Boolean))) {
    const { Whole, PhotoIds } = await salesOf(groupId);
    const ids = new Set(PhotoIds.map(idOf));
    isSold.set(groupId, (id) => Whole || ids.has(id));
  }
  return photos.filter(({ id, group }) => isSold.get(group)?.(id));
}

export const spellSold = (sold, photos) =>
  `${photos.length === 1 ? "This photo has" : `${sold.length} of these ${sold.length === 1 ? "has" : "have"}`} been sold`;

/** Asks first, if `changes` would take a photo from its buyers. */
export async function mayTakeOffSale(photos, changes) {
  const sold = await soldAmong(photos.filter((photo) => !isOffSale(photo) && isOffSale({ ...photo, ...changes })));
  if (!sold.length) return true;
  const [these, hides] = [counted(photos.length, "photo"), "moderation" in changes];
  const until = hides ? `${may("photo_moderate") ? "you unhide" : "an admin unhides"} it` : "it is no longer private";
  const about = `${spellSold(sold, photos)}. A buyer can’t see or download it until ${until}.`;
  return Boolean(await confirmed(hides ? `Hide ${these}?` : `Make ${these} private?`, about, hides ? "Hide" : "Make private"));
}
