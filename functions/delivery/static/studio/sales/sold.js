// What has been sold, to warn before it is deleted.

import { hasPart } from "../../common/http.js";
import { idOf } from "../photos/shapes.js";
import { api } from "../session.js";

export const salesOf = async (groupId) => (hasPart("sales") ? api("GET", `/v1/Order/Sold?GroupId=${groupId}`) : { PhotoIds: [] });

export async function soldAmong(photos) {
  const isSold = new Map();
  for (const groupId of new Set(photos.map((photo) => photo.groupId).filter(Boolean))) {
    const { Whole, PhotoIds } = await salesOf(groupId);
    const ids = new Set(PhotoIds.map(idOf));
    isSold.set(groupId, (id) => Whole || ids.has(id));
  }
  return photos.filter(({ id, groupId }) => isSold.get(groupId)?.(id));
}
