// One photo at a time, over the page. Its neighbours wait on either side, already loaded.

import { openDialog } from "./back.js";
import { arrange, byId, element } from "./dom.js";
import { urlOf } from "./http.js";
import { fadingImage, paintPlaceholder, showPicture, sourceFor } from "./picture.js";
import { Player } from "./player.js";
import { followSwipes } from "./swipe.js";

const dialog = byId("lightbox");
const track = byId("lightbox-track");
let album = null;
let index = 0;
let slides = new Map();
let player = null;

/**
 * An album is `{photos, total, onShow(photo, index), onClose(index)}`.
 * Its `photos` may grow towards `total` while it is open, or have holes, which `onTurn(index)` is there to fill.
 * It may also have `spellPlace(number, total)`, and `sizesAhead` to fetch the neighbours as variants.
 * Its `videos` is what player.js needs of the page, for photos that have a `video`.
 */
export function openLightbox(opened, photo) {
  openLightboxAt(opened, opened.photos.findIndex((each) => each?.id === photo.id));
  playClip();
}

/** A Live Photo waits to be asked. */
export function playClip() {
  if (!album.photos[index]?.video?.live) player?.play();
}

export function openLightboxAt(opened, first) {
  album = opened;
  document.body.style.setProperty("--page-width", `${document.body.offsetWidth}px`);
  openDialog(dialog);
  show(first);
}

export function refreshLightbox() {
  if (dialog.open) show(index);
}

/** After the last photo comes the first. */
export function turnLightbox() {
  show((index + 1) % album.photos.length);
}

function show(wanted) {
  index = Math.max(0, Math.min(wanted, album.photos.length - 1));
  const near = new Map();
  for (const offset of [-1, 0, 1]) {
    const photo = album.photos[index + offset];
    if (!photo) continue;
    const slide = slides.get(photo.id) ?? slideFor(photo, offset !== 0 && album.sizesAhead);
    slide.style.setProperty("--offset", offset);
    slide.setAttribute("aria-hidden", offset !== 0);
    near.set(photo.id, slide);
  }
  slides = near;
  arrange(track, [...near.values()]);
  offerPlayer(album.photos[index]);
  byId("lightbox-place").textContent = (album.spellPlace ?? spellPlace)(index + 1, album.total);
  byId("lightbox-name").textContent = album.photos[index]?.name ?? "";
  byId("lightbox-previous").setAttribute("aria-disabled", index === 0);
  byId("lightbox-next").setAttribute("aria-disabled", index === album.photos.length - 1);
  dialog.classList.toggle("waiting", !album.photos[index]);
  if (album.photos[index]) album.onShow(album.photos[index], index);
  album.onTurn?.(index);
}

function offerPlayer(photo) {
  const print = photo?.video && slides.get(photo.id).firstChild;
  if (print && print === player?.node.parentNode) return;
  const close = byId("lightbox-close");
  if (player?.node.contains(document.activeElement)) close.focus();
  player?.close();
  player = print ? new Player(photo, sourceFor(photo, print.getBoundingClientRect()), album.videos, urlOf) : null;
  if (!player) return;
  print.append(player.node);
  if (document.activeElement === close) player.node.focus({ preventScroll: true }); // So that Space pauses, and doesn't close.
}

const spellPlace = (number, total) => `${number} of ${total.toLocaleString("en")}`;

function slideFor(photo, isAhead) {
  const ratio = photo.width / photo.height;
  const width = Math.min(track.clientWidth, track.clientHeight * ratio);
  const image = fadingImage(photo.name);
  const box = { width, height: width / ratio };
  showPicture(image, sourceFor(photo, box), isAhead ? box : null);
  const print = element("div", { class: "print" }, image);
  print.style.setProperty("--ratio", ratio);
  paintPlaceholder(print, photo);
  return element("div", { class: "slide" }, print);
}

function dragTo(x, y) {
  track.classList.toggle("dragged", x !== 0 || y !== 0);
  track.style.setProperty("--drag-x", `${x}px`);
  track.style.setProperty("--drag-y", `${y}px`);
}

followSwipes(track, dragTo, (direction) => {
  dragTo(0, 0);
  if (direction === "down" || direction === "up") dialog.close();
  else if (direction) show(index + (direction === "left" ? 1 : -1));
});

addEventListener("keydown", (event) => {
  const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: Infinity }[event.key];
  if (!dialog.open || target === undefined || event.altKey || event.metaKey) return;
  event.preventDefault();
  show(target);
});

dialog.addEventListener("close", () => {
  offerPlayer(null);
  slides = new Map();
  track.replaceChildren();
  album.onClose(index);
});

byId("lightbox-previous").addEventListener("click", () => show(index - 1));
byId("lightbox-next").addEventListener("click", () => show(index + 1));
byId("lightbox-close").addEventListener("click", () => dialog.close());
