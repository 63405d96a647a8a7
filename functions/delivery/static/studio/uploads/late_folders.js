// The section of a subfolder that comes after the rest. `cli/uploading/late_folders.py` has the same rules.

export const CARD = "DCIM";
// As cameras name them: `100CANON`, `101_FUJI`. Eight digits are more likely someone's date.
const CAMERA_FOLDER = /^[1-9]\d\d[A-Z_][A-Z\d_]{4}$/;

/** @param {string} name */
const keyOf = (name) => name.normalize().trim().toLowerCase();

/** @param {string} name */
export const isCardFolder = (name) => name.toUpperCase() === CARD || CAMERA_FOLDER.test(name);

/**
 * The one section for all the photos, or none.
 * @param {string[]} folders Those that hold them all, the outermost first.
 * @param {string[]} subfolders Those into which they part below that.
 * @param {{ group: string, sections: string[], isOwn: boolean }} target
 */
export function lateSection(folders, subfolders, { group, sections, isOwn }) {
  const known = new Set(sections.map(keyOf));
  const isKnown = (/** @type {string} */ name) => known.has(keyOf(name));
  const isGroup = (/** @type {string} */ name) => keyOf(name) === keyOf(group);
  if (!known.size || subfolders.some(isKnown)) return "";
  const named = folders.find((name) => isKnown(name) && !isGroup(name));
  if (named) return named;
  if (isOwn || (subfolders.length && folders.slice(-1).some(isGroup))) return "";
  for (const [level, name] of folders.entries()) {
    if (isCardFolder(name) || folders[level + 1]?.toUpperCase() === CARD) break; // What holds a `DCIM` is the card itself.
    if (!isGroup(name)) return name;
  }
  return "";
}

/**
 * Whether these files are most of the group's photos, and not merely its largest section.
 * @param {Set<string>} hashes
 * @param {{ Sha256?: string | null, SectionId?: number | null }[]} photos
 */
export function isOwnFolder(hashes, photos) {
  const held = photos.filter(({ Sha256 }) => Sha256 && hashes.has(Sha256)).map(({ SectionId }) => SectionId ?? 0);
  const isOneSection = new Set(held).size === 1 && held[0] && held.length < photos.length;
  return 2 * held.length > photos.length && !isOneSection;
}
