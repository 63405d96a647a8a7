// The page's photos as tiles and in the viewer, each with what can be done with it.

import { byId } from "../common/dom.js";
import { Grid } from "../common/grid.js";
import { openLightbox, openLightboxAt, refreshLightbox } from "../common/lightbox.js";
import { Tile } from "../common/tile.js";
import { basket } from "./basket.js";
import { favourites, offerFavourites } from "./favourites.js";
import { explaining, fetchPhotos } from "./server.js";
import { play } from "./slideshow.js";
import { visit } from "./visit.js";
import { Wall } from "./wall.js";
import { t } from "./words.js";

const FETCH_AHEAD = 5;

/** Shows the bought photos, and returns the wall for the others, and the viewer's place. */
export function hangPhotos(purchases) {
  const mayPick = (photo) => photo.for_sale && !purchases.covers(photo.id) && basket.sellsSingly;
  const picks = { has: (id) => basket.has(id), toggle: explaining((id) => basket.toggle(id)) };

  function tileFor(photo, album, isAhead) {
    for (const choice of [basket.picks, favourites]) choice.know([photo]);
    const tile = new Tile(photo, () => openLightbox(album, photo), { verb: t("view"), isAhead }).withVideo(t);
    purchases.notice(photo);
    if (purchases.covers(photo.id)) tile.withAction(t("download"), "download", () => purchases.download(photo));
    else tile.withToggle(t("pick"), picks, { applies: () => mayPick(photo) });
    return visit.groupId ? tile.withToggle(t("favourite"), favourites, { iconName: "heart" }) : tile;
  }

  function onShow(photo) {
    const [pick, download, original, heart] = ["pick", "download", "original", "favourite"].map((name) => byId(`lightbox-${name}`));
    Object.assign(pick, { hidden: !mayPick(photo), ariaPressed: basket.has(photo.id), onclick: () => picks.toggle(photo.id) });
    pick.lastChild.textContent = t(basket.has(photo.id) ? "picked" : "pick");
    Object.assign(download, { hidden: !purchases.covers(photo.id), onclick: () => purchases.download(photo) });
    Object.assign(original, { hidden: download.hidden || !photo.has_jpeg, onclick: () => purchases.download(photo, true) });
    Object.assign(heart, { hidden: !visit.groupId, ariaPressed: favourites.has(photo.id), onclick: () => favourites.toggle(photo.id) });
  }

  async function update(photo) {
    const { photos } = await fetchPhotos({ ids: photo.id }, purchases.passFor(photo.id));
    photo.video = photos[0]?.video ?? photo.video;
  }

  const viewer = { onShow, videos: { t, update }, sizesAhead: true, spellPlace: (number, total) => t("place", { number, total }) };
  const viewing = { viewed: null, reopen };
  const albumOf = (name, photos, onClose = () => {}) => ({
    ...viewer,
    get photos() {
      return photos();
    },
    get total() {
      return photos().length;
    },
    onTurn: (index) => (viewing.viewed = { album: name, id: photos()[index]?.id }),
    onClose(index) {
      viewing.viewed = null;
      onClose(index);
    },
  });
  const everything = Object.assign(albumOf("wall", () => wall.contents.photos, (index) => wall.focus(index)), {
    onTurn: explaining(async (index) => {
      viewing.viewed = { album: "wall", place: wall.placeOf(index) };
      const near = [index, index + FETCH_AHEAD, Math.max(0, index - FETCH_AHEAD)].map((at) => wall.contents.batchAt(at));
      const lacking = near.filter((batch) => batch && !batch.photos);
      await Promise.all(lacking.map((batch) => batch.load().then(refreshLightbox)));
    }),
  });
  const bought = albumOf("bought", () => purchases.photos, (index) => grid.focus(index));
  const grid = new Grid(byId("purchases-grid"), (photo) => tileFor(photo, bought, false), {});
  const wall = new Wall(byId("previews-grid"), (photo, isAhead) => tileFor(photo, everything, isAhead));
  const showBought = () => {
    byId("purchases-grid").hidden = !purchases.photos.length;
    grid.show(purchases.photos);
  };
  showBought();
  purchases.addEventListener("change", showBought);

  async function reopen({ album, id, place }) {
    if (album === "wall") return wall.contents.photos.length && openLightboxAt(everything, wall.indexOf(place));
    const photos = album === "bought" ? purchases.photos : await favourites.photos();
    const index = photos.findIndex((photo) => photo.id === id);
    if (index >= 0) openLightboxAt(album === "bought" ? bought : albumOf(album, () => photos), index);
  }

  for (const choice of [basket, favourites]) {
    choice.addEventListener("change", () => {
      for (const shown of [grid, wall]) shown.refresh();
      refreshLightbox();
    });
  }
  if (visit.groupId) offerFavourites((photos, photo) => openLightbox(albumOf("favourites", () => photos), photo));
  byId("play").onclick = async () => {
    const index = wall.index;
    // First, so that the viewer lies above it. An iPhone has no full screen to give.
    await document.documentElement.requestFullscreen?.().catch(() => {});
    if (purchases.photos.length && !wall.place) openLightboxAt(bought, 0);
    else openLightboxAt(everything, index);
    play();
  };
  return { wall, viewing };
}
