// What the organisation stores, against its limits.

import { counted, element } from "../../common/dom.js";
import { spellBytes } from "../kit/bytes.js";
import { muted } from "../kit/controls.js";
import { panel, titleOf } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { api, ofOrganisation } from "../session.js";

export async function showUsage(page) {
  const gauges = element("div");
  let shown;
  async function look() {
    const usage = await api("GET", ofOrganisation("usage"));
    if (JSON.stringify(usage) !== shown) gauges.replaceChildren(...gaugesFor(usage));
    shown = JSON.stringify(usage);
  }
  await look();
  page.node.append(titleOf("Usage", "Whoever runs this deployment sets the limits."), gauges);
  keepLooking(page, look);
}

function gaugesFor({ photos, photos_in_trash, bytes, cap }) {
  const inTrash =
    photos_in_trash > 0 &&
    muted("That includes ", element("a", { href: "#/trash" }, `${counted(photos_in_trash, "photo")} in the trash`), ".");
  return [
    gauge("Photos", photos, cap.photos, (count) => count.toLocaleString("en"), inTrash),
    gauge("Originals", bytes, cap.bytes, spellBytes),
  ];
}

function gauge(name, used, most, spell, note) {
  const figure = element(
    "p",
    { class: "figure" },
    spell(used),
    element("span", { class: "muted" }, most === null ? " with no limit" : ` of ${spell(most)}`),
  );
  const bar = most !== null && element("progress", { max: most || 1, value: most ? used : 1, "aria-label": `${name} used` });
  const full =
    most !== null && used >= most && element("p", { class: "problem" }, "The limit is reached, so uploads are refused.");
  return panel(name, "", element("div", { class: "fields" }, figure, bar, full, note));
}
