// The order in which customers see a group's photos. The server gives the keys, and the order of the sections.

/** @import { Photo } from "../photos/photo.js" */

/**
 * Those in no section come first, and so do those whose section has just been removed.
 * @param {Photo} photo
 * @param {string[]} sectionIds
 */
export const placeOfSection = (photo, sectionIds) => sectionIds.indexOf(photo.arrangement?.section ?? "");

/**
 * @param {Photo[]} photos
 * @param {string[]} sectionIds
 * @param {"name" | "time"} sortBy
 */
export function inGroupOrder(photos, sectionIds, sortBy) {
  const keyed = photos.map((photo) => ({
    photo,
    section: placeOfSection(photo, sectionIds),
    key: photo.arrangement?.[`by_${sortBy}`] ?? "",
  }));
  keyed.sort((one, other) => one.section - other.section || (one.key < other.key ? -1 : 1));
  return keyed.map(({ photo }) => photo);
}
