// Finds the photos among whatever was dropped or chosen, and the section of each, by the rules of `safelight upload`.

import { CARD, isCardFolder } from "./late_folders.js";

const endingsIn = (list) => new Set(list.split(" "));
const ENDINGS = endingsIn(document.body.dataset.endings);
const RAW_ENDINGS = endingsIn(document.body.dataset.rawEndings);
const CLIP_ENDINGS = endingsIn(document.body.dataset.clipEndings);
// Where a card keeps its clips, apart from `DCIM`.
const CARD_CLIPS = /(^|\/)(private\/)?(avchd|m4root|mp_root|xdroot)(\/.*)?$/i;
const NUMBERED = /^[1-9]\d\d\w{5}$/;
// What a camera saves beside a RAW file.
const DEVELOPED = endingsIn(".jpg .jpeg .heic .heif .hif");
const MOST_SECTIONS = Number(document.body.dataset.sections);
// These sort a shoot by format, and say nothing of what it shows.
const FORMAT_FOLDER = /^(raws?|jpe?gs?|hei[cf]|dng|cr[23]|nef|arw|raf|orf|rw2|pef)$/i;
// A Pixel names a pair `PXL_1.RAW-01.COVER.jpg` and `PXL_1.RAW-02.ORIGINAL.dng`.
const PIXEL_SUFFIX = /\.RAW-\d\d\..*/i;
const ENDING = /\.[a-z0-9]{1,8}$/i;
// Recycle bins, and what programs and file servers leave in folders. `model/folders/clutter.py` has the same rules.
const GOOGLE_PHOTOS = String.raw`(photos?|f[oó]t[^/\s]*|фото[^/\s]*|снимки|zdjęcia|kuvat|bilder|billeder|nuotraukos|φωτογραφίες|フォト|相册|相簿|포토|ảnh|รูปภาพ|صور|תמונות|फ़ोटो)`;
const GOOGLE_TRASH = [
  "bin|papierkorb|corbeille|papelera|paperera|cestino|lixeira|lixo|reciclagem|prullenbak|kosz|koš|kôš|kuka",
  "papperskorg(en)?|papirkurv(en)?|roskakori|coș de gunoi|çöp kutusu|κάδος|корзина|кошик|кошче",
  "ゴミ箱|ごみ箱|回收站|垃圾桶|휴지통|sampah|thùng rác|ถังขยะ|المهملات|אשפה",
].join("|");
const anyOf = (...patterns) => new RegExp(`(^|/)(${patterns.map((each) => each.source ?? each).join("|")})(/|$)`, "i");
const CLUTTER = anyOf(
  /[#@$.]_*recycle[d_. -]?(bin)?|recycler|recycle[_. -]?bin|@sharebin/,
  /trash(es|box|-\d+)?|network trash folder|recently deleted/,
  String.raw`(google[\s_-]?${GOOGLE_PHOTOS}|${GOOGLE_PHOTOS}\s(de\s)?google)/(${GOOGLE_TRASH})`,
  /[#@~]snapshots?|@recently-snapshot|@sharesnap|@GMT-[\d.-]+/,
  /[^/]*\.(lrdata|lrcat-data)|CaptureOne\/(Cache|Settings\d*)|[^/]*\.cocatalog\/Cache/,
  /[^/]*\.photoslibrary\/(resources|private|scopes)|iPod Photo Cache/,
  /@eaDir|@__thumb|@Transcode|SYNO(FILE|PHOTO)_THUMB_[^/]*/,
  /__MACOSX|(eh)?Thumbs\.db|desktop\.ini|Icon\r|System Volume Information/,
  /lost\+found|FOUND\.\d{3}|Temporary Items|TheVolumeSettingsFolder|@tmp/,
  /\.[^/]*/,
);
/** Some names are clutter only in a certain folder. The one that was dropped is never clutter itself. */
const isClutter = (name, folder = "") => CLUTTER.test(`${CLUTTER.test(folder) ? "" : folder}/${name}`.normalize());
const TAKEOUT_JSON = /\.(supp[\w-]*|jpe?g|hei[cf]|png|gif|webp|tiff?|avif|dng)(\.[\w-]*)?(\(\d+\))?\.json$/i;
const startOf = (name) => name.split(".")[0].slice(0, 46);
const byName = new Intl.Collator("en", { numeric: true }).compare;

export const TAKES_CLIPS = "takesClips" in document.body.dataset;
export const NO_CLIPS = "this deployment takes clips only with its option “video”";
export const ACCEPTED = ["image/*", ...ENDINGS, ...(TAKES_CLIPS ? ["video/*", ...CLIP_ENDINGS] : [])].join();

export const isClip = ({ name }) => CLIP_ENDINGS.has(name.match(ENDING)?.[0].toLowerCase());
export const mostBytesOf = (file) => Number(document.body.dataset[isClip(file) ? "clipBytes" : "uploadBytes"]);

/** Must be called during the drop event, after which the browser empties `transfer`. */
export async function droppedFiles(transfer) {
  const items = [...transfer.items].filter((item) => item.kind === "file");
  const roots = items.map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const unreadable = [];
  const found = await Promise.all(
    roots.map(({ entry, file }) => (entry?.isDirectory ? filesUnder(entry, [], unreadable) : { file, folders: [] })),
  );
  return sorted(found.flat(), unreadable, roots.length === 1 && roots[0].entry?.isDirectory ? roots[0].entry.name : "");
}

export function chosenFiles(files) {
  const found = [...files].map((file) => ({ file, folders: file.webkitRelativePath.split("/").slice(0, -1) }));
  const inClutter = ({ folders }) => folders.slice(1).some((name, above) => isClutter(name, folders[above]));
  return sorted(
    found.filter((each) => !inClutter(each)),
    [],
    found[0]?.folders[0] ?? "",
  );
}

async function filesUnder(entry, folders, unreadable) {
  try {
    if (entry.isFile) return [{ file: await new Promise((resolve, reject) => entry.file(resolve, reject)), folders }];
    const children = (await childrenOf(entry)).filter((child) => !isClutter(child.name, entry.name));
    return (await Promise.all(children.map((child) => filesUnder(child, [...folders, entry.name], unreadable)))).flat();
  } catch {
    unreadable.push(entry.name);
    return [];
  }
}

/** A reader gives a hundred entries at a time. */
async function childrenOf(folder) {
  const reader = folder.createReader();
  const children = [];
  for (;;) {
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!batch.length) return children;
    children.push(...batch);
  }
}

/** `name` is that of the one folder that holds everything, if there is one. */
function sorted(found, unreadable, name) {
  const files = found.filter(({ file }) => !isClutter(file.name)).map(described);
  const developed = new Set(files.filter(({ ending }) => DEVELOPED.has(ending)).map(({ frame }) => frame));
  const isPaired = ({ ending, frame }) => RAW_ENDINGS.has(ending) && developed.has(frame);
  // A file with no ending is sent, for the server to judge by its content.
  const isPhoto = ({ file, ending }) => !ending || ENDINGS.has(ending) || (TAKES_CLIPS && isClip(file));
  // Takeout cuts a long name, so its JSON may show only how a photo's name starts.
  const starts = new Set(files.filter(isPhoto).map(({ file }) => startOf(file.name)));
  const isSidecar = ({ file, ending }) =>
    ending === ".xmp" || (ending === ".json" && (TAKEOUT_JSON.test(file.name) || starts.has(startOf(file.name))));
  const folders = giveSections(files.filter(isPhoto));
  files.sort((one, other) => byName(one.section, other.section) || byName(one.file.name, other.file.name));
  return {
    name,
    folders,
    photos: files.filter((each) => isPhoto(each) && !isPaired(each)),
    paired: files.filter(isPaired),
    sidecars: files.filter(isSidecar),
    clips: files.filter((each) => !isPhoto(each) && isClip(each.file)),
    others: files.filter((each) => !isPhoto(each) && !isSidecar(each) && !isClip(each.file)),
    unreadable: unreadable.map((each) => ({ file: { name: each } })),
  };
}

function described({ file, folders }) {
  const place = folders.filter((folder) => !FORMAT_FOLDER.test(folder));
  const stem = file.name.replace(ENDING, "").replace(PIXEL_SUFFIX, "").normalize().toLowerCase();
  return { file, place, section: "", ending: file.name.match(ENDING)?.[0].toLowerCase(), frame: [...place, stem].join("/") };
}

/** Sections are the first level at which the photos part ways, but a card's own folders are none. Returns the folders above. */
function giveSections(photos) {
  const onCards = new Set(photos.filter(({ file, place }) => isClip(file) && CARD_CLIPS.test(place.join("/"))));
  for (const clip of onCards) clip.place = clip.place.join("/").replace(CARD_CLIPS, "").split("/").filter(Boolean);
  const deciding = onCards.size < photos.length ? photos.filter((each) => !onCards.has(each)) : photos;
  const isShared = (level) =>
    deciding[0]?.place[level] !== undefined && deciding.every(({ place }) => place[level] === deciding[0].place[level]);
  let depth = 0;
  while (isShared(depth)) depth++;
  const shared = deciding[0]?.place.slice(0, depth) ?? [];
  const isOnCard = shared.some((name) => name.toUpperCase() === CARD);
  const sectionOf = ({ place: { [depth]: name = "" } }) => (isCardFolder(name) || (isOnCard && NUMBERED.test(name)) ? "" : name.trim());
  for (const photo of photos) photo.subfolder = sectionOf(photo);
  if (new Set(photos.map(sectionOf).filter(Boolean)).size <= MOST_SECTIONS) for (const photo of photos) photo.section = photo.subfolder;
  return [...shared, ...(onCards.size === photos.length ? [CARD] : [])].map((name) => name.trim()).filter(Boolean);
}
