// The lightbox as the studio uses it: with a way to select, and the photo's details beside it.

import { byId } from "../../common/dom.js";
import { openLightbox, refreshLightbox } from "../../common/lightbox.js";
import { recall, remember } from "../../common/stored.js";
import { reporting } from "../../common/toast.js";
import { showDetails, updateDetails } from "./details.js";
import { videos } from "./videos.js";

const READ_AHEAD = 5;

export const refreshViewer = refreshLightbox;

export function view(wall, first) {
  const photos = [...wall.photos]; // Uploads that finish meanwhile don't move the one on show.
  const [select, details] = [byId("lightbox-select"), byId("lightbox-details")];
  let described = null;

  const readOn = async () => {
    await wall.readMore();
    const known = new Set(photos);
    photos.push(...wall.photos.filter((photo) => !known.has(photo)));
    if (photos.length === album.total) return;
    album.total = photos.length;
    refreshLightbox();
  };
  const onShow = (photo, index) => {
    select.setAttribute("aria-pressed", wall.selection.has(photo.id));
    select.onclick = () => wall.toggle(photo);
    if (wall.more && index + READ_AHEAD >= photos.length) reporting(readOn)();
    const wanted = byId("details").hidden ? null : photo;
    if (wanted && wanted !== described) reporting(showDetails)(photo, wall);
    else if (wanted) updateDetails();
    described = wanted;
  };
  const showPanel = (isShown) => {
    byId("details").hidden = !isShown;
    details.setAttribute("aria-expanded", isShown);
    remember("localStorage", "details", isShown === isWide() ? null : isShown);
  };
  details.onclick = () => {
    showPanel(byId("details").hidden);
    refreshLightbox();
  };
  const onClose = (index) => {
    if (wall.node.isConnected) wall.focus(Math.max(0, wall.photos.indexOf(photos[index])));
  };
  const album = { photos, total: photos.length, onShow, onClose, videos };
  showPanel(recall("localStorage", "details") ?? isWide());
  openLightbox(album, first);
}

const isWide = () => matchMedia("(min-width: 900px)").matches;
