// Downloading a group's originals, or some of them.

import { element } from "../../common/dom.js";
import { call, Failure, pause, save } from "../../common/http.js";
import { muted } from "../kit/controls.js";
import { closer, sheet } from "../kit/forms.js";
import { bestFileOf, saveOriginals } from "../photos/originals.js";
import { api } from "../session.js";
import { pathOf } from "./choosing.js";

const POLL_MILLISECONDS = 1000;

export async function download(group, photos = []) {
  if (photos.length === 1) return saveOriginals(photos[0]);
  const Photos = photos.map((photo) => ({ File: bestFileOf(photo), FileName: photo.filename }));
  const { Status } = await api("POST", pathOf(group, "/Zip"), { Photos });
  const progress = element("progress", { max: 100, value: 0, "aria-label": "Zip" });
  const content = [
    muted("The download starts when it is ready."),
    progress,
    element("div", { class: "row end" }, closer("Cancel")),
  ];
  const dialog = sheet("Making the zip", element("div", { class: "fields" }, ...content));
  try {
    while (dialog.open) {
      const { step, percent, message, output } = await call("GET", Status);
      if (step === "error") throw new Failure(400, message);
      if (step === "finished") return await save(output.url);
      progress.value = percent ?? 0;
      await pause(POLL_MILLISECONDS);
    }
    await call("DELETE", Status);
  } finally {
    dialog.close();
  }
}
