// The favourites that customers have sent.

import { counted, element } from "../../common/dom.js";
import { reporting } from "../../common/toast.js";
import { moment } from "../calendar.js";
import { button, menu, muted } from "../kit/controls.js";
import { closer, confirmed, sheet } from "../kit/forms.js";
import { dotted, line, Listing } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { copyable } from "../kit/share.js";
import { api } from "../session.js";
import { pathOf } from "./choosing.js";

const done = () => element("div", { class: "row end" }, closer("Done"));

/** It shows only once some have come. */
export function favouritesButton(page, group, photos) {
  const read = async () => {
    const { Favourites } = await api("GET", pathOf(group, "/Favourites"));
    node.hidden = !Favourites.length;
    node.lastChild.textContent = `Favourites (${Favourites.length})`;
    return { items: Favourites };
  };
  const node = button("Favourites", () => showFavourites(group, photos, read), { icon: "star", hidden: "" });
  reporting(read)();
  keepLooking(page, read);
  return node;
}

function showFavourites(group, photos, read) {
  function itemFor({ FavouritesId, Name, Email, Note, SentUnix, ExpiresUnix, Count }) {
    const path = pathOf(group, `/Favourites/${FavouritesId}`);
    const who = Name || Email || "A customer";
    const select = async () => {
      const { Photos } = await api("GET", path);
      dialog.close();
      photos.pointOut(Photos.map(({ PhotoId }) => PhotoId));
    };
    const showNames = async () => {
      const names = (await api("GET", path)).Photos.map(({ FileName }) => FileName.replace(/\.[^.]+$/, ""));
      const about = muted("Paste these into your editor’s search to find the same frames.");
      sheet(`Favourites of ${who}`, element("div", { class: "fields" }, about, copyable("File names", names.join(", ")), done()));
    };
    const remove = async () =>
      (await confirmed(`Delete the favourites of ${who}?`, "The photos stay.", "Delete", () => api("DELETE", path))) &&
      listing.reload();
    const more = menu(`More for ${who}`, () => [
      { label: "File names", run: showNames },
      { label: "Delete", run: remove, kind: "grave" },
    ]);
    const node = line(
      who,
      dotted(counted(Count, "photo"), moment(SentUnix), Name && Email, ExpiresUnix && `expires ${moment(ExpiresUnix)} unless opened`),
      button("Select these", select),
      more,
    );
    if (Note) node.firstChild.append(element("p", { class: "quote", dir: "auto" }, Note));
    return node;
  }

  const listing = new Listing({ label: "Favourites", read, itemFor, ifEmpty: () => muted("There are none.") });
  const dialog = sheet("Customers’ favourites", element("div", { class: "fields" }, listing.node, done()));
  return listing.reload();
}
