// A choice's photos as small pictures in a dialog, where they can be taken out and put back.

import { openDialog } from "../common/back.js";
import { arrange, element } from "../common/dom.js";
import { urlOf } from "../common/http.js";
import { icon } from "../common/icons.js";
import { fadingImage, paintPlaceholder } from "../common/picture.js";
import { toast } from "../common/toast.js";
import { explaining } from "./server.js";
import { t } from "./words.js";

const AT_FIRST = 48;

/** Returns the function that opens the dialog. `onOpen(photo)` makes the pictures buttons. */
export function reviewIn(dialog, choice, onOpen) {
  const [list, more, undo, gone] = [".thumbs", ".more", ".undo", ".gone"].map((part) => dialog.querySelector(part));
  const items = new Map();
  let count = AT_FIRST;
  let goneCount = 0;

  function itemFor(photo) {
    const image = Object.assign(fadingImage(photo.name), { loading: "lazy", src: urlOf(photo.small) });
    const frame = onOpen ? element("button", { onclick: () => onOpen(photo) }, image) : element("div", {}, image);
    paintPlaceholder(frame, photo);
    const remove = { class: "remove", "aria-label": `${t("remove")} ${photo.name}`, onclick: () => takeOut(photo) };
    return element("li", {}, frame, element("button", remove, icon("close")));
  }

  function takeOut(photo) {
    const before = choice.ids;
    choice.toggle(photo.id);
    undo.hidden = false;
    undo.querySelector("span").textContent = t("removed", photo);
    const button = undo.querySelector("button");
    button.onclick = () => {
      choice.set(before);
      undo.hidden = true;
      dialog.querySelector("h2").focus();
    };
    button.focus({ preventScroll: true });
  }

  const draw = explaining(async () => {
    if (!dialog.open) return;
    const photos = await choice.photos(count);
    for (const photo of photos) if (!items.has(photo.id)) items.set(photo.id, itemFor(photo));
    arrange(list, photos.map(({ id }) => items.get(id)));
    more.hidden = choice.size <= count;
  });

  choice.addEventListener("change", draw);
  // It stays in the dialog until it has been seen there.
  choice.addEventListener("gone", ({ detail }) => {
    gone.textContent = t("picks_withdrawn", { count: (goneCount += detail) });
    if (dialog.open) gone.scrollIntoView({ block: "nearest" });
    else toast(gone.textContent, "problem");
  });
  dialog.addEventListener("close", () => ([goneCount, gone.textContent] = [0, ""]));
  more.onclick = () => draw((count += 2 * AT_FIRST));
  return () => {
    undo.hidden = true;
    openDialog(dialog);
    return draw();
  };
}
