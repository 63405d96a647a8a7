// Every photo, as a timeline.

import { counted } from "../../common/dom.js";
import { hasPart } from "../../common/http.js";
import { reporting } from "../../common/toast.js";
import { dayOf, spellDay } from "../calendar.js";
import { button, dropdown, searchBox } from "../kit/controls.js";
import { nothing, titleOf, toolbar } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { photoActions } from "../photos/actions.js";
import { whyOffSale } from "../photos/photo.js";
import { photosAt } from "../photos/reading.js";
import { showTags } from "../photos/tags.js";
import { Wall } from "../photos/wall.js";
import { keep } from "../place.js";
import { api, may, session } from "../session.js";
import { importsButton } from "./imports.js";

const FILTERS = {
  "": ["All photos", {}],
  pending: ["Awaiting approval", { moderation: "pending" }],
  held: ["Held uploads", { moderation: "held" }],
  hidden: ["Hidden", { moderation: "hidden" }],
  untagged: ["Untagged", { tagged: "false" }, () => hasPart("hail")],
  flagged: ["Flagged by me", { favourite: "true" }],
  mine: ["Added by me", { author: "me" }, () => session.me.id !== null],
};
const ORDERS = [
  ["", "By date taken"],
  ["added", "By date added"],
];
const DAY_STYLE = { weekday: "short", day: "numeric", month: "short", year: "numeric" };

export async function showLibrary(page) {
  const filters = Object.entries(FILTERS).filter(([, [, , applies]]) => applies?.() ?? true);
  const search = searchBox("Search captions, tags, file names", page.query.search, () => seek());
  const show = dropdown(
    filters.map(([name, [label]]) => [name, label]),
    page.query.show,
    { "aria-label": "Show" },
  );
  const order = dropdown(ORDERS, page.query.order, { "aria-label": "Order" });
  const month = dropdown([["", "Jump to…"]], "", { "aria-label": "Jump to a month" });
  const words = search.querySelector("input");
  const tags = hasPart("hail") && button(
    "Tags",
    () =>
      showTags(
        (name) => ((words.value = name), seek()),
        () => wall.load(),
      ),
    { icon: "tag" },
  );
  const held = button("Review held uploads", () => ((show.value = "held"), seek()), { kind: "primary", hidden: "" });
  const title = titleOf("Library", "", held, importsButton(), tags);
  let asked = null;
  let months = [];
  let hasFailed = false;

  // Only the timeline can count what has not been read, and it knows nothing of filters.
  function sayCount() {
    const { isNarrowed, until } = asked;
    const inRange = months.filter((each) => !until || (each.month && each.month <= until));
    const total = inRange.reduce((sum, { count }) => sum + count, 0);
    const read = counted(wall.photos.length, "photo");
    const count = !wall.more ? read : isNarrowed ? `At least ${read}` : counted(Math.max(total, wall.photos.length), "photo");
    title.say("Library", count, isNarrowed && " found", until && ` up to ${spellMonth(until)}`);
  }

  const wall = new Wall(page, {
    actions: photoActions(),
    badgesOf: (photo) => [whyOffSale(photo) || (photo.moderation === "pending" && "Awaiting approval"), photo.favourite && "Flagged"],
    runs: {
      keyOf: (photo) => (asked.isByAdding ? (photo.addedOn ??= dayOf(Date.parse(photo.created_at) / 1000)) : (photo.taken_at?.slice(0, 10) ?? "")),
      titleOf: (day) => (day ? spellDay(day, DAY_STYLE) : "No date"),
    },
    onShown: sayCount,
    onChanges: async (changes) => changes.some(({ type }) => type === "photo") && survey().then(() => wall.load()),
    ifEmpty: () =>
      asked.until
        ? nothing("search", `No photos match up to ${spellMonth(asked.until)}`, "Choose a later month under Jump to.")
        : asked.isNarrowed
          ? nothing("search", "No photos match", "Search finds the beginnings of words. Try fewer, or another filter.")
          : nothing("photo", "No photos yet", "Whatever is uploaded to a group appears here."),
  });

  async function read() {
    month.hidden = order.value === "added" || month.options.length < 3;
    const until = order.value ? "" : month.value;
    const filter = { search: words.value.trim(), ...FILTERS[show.value][1] };
    keep({ search: filter.search, show: show.value, order: order.value, month: until });
    asked = { until, isByAdding: order.value === "added", isNarrowed: Boolean(filter.search || show.value) };
    hasFailed = false;
    const source = photosAt("/v2/photos", { ...filter, state: "ready", order: order.value || "taken", taken_to: until });
    await wall.load(source).catch((error) => ((hasFailed = error.mayPass), Promise.reject(error)));
    if (!page.signal.aborted) scrollTo(0, 0);
  }

  const seek = reporting(read);
  show.onchange = order.onchange = month.onchange = seek;

  async function survey() {
    const [timeline, waiting] = await Promise.all([
      api("GET", "/v2/timeline"),
      may("photo_moderate") && api("GET", "/v2/photos?moderation=held&state=ready&limit=1&fields=id"),
    ]);
    months = timeline.items;
    held.hidden = !waiting.items?.length;
    const chosen = asked ? month.value : page.query.month;
    const offered = [...new Set([...months.map((each) => each.month), asked && chosen])].filter(Boolean).sort().reverse();
    if (offered.join() === [...month.options].slice(1).map(({ value }) => value).join()) return;
    month.replaceChildren(month.options[0], ...offered.map((each) => new Option(spellMonth(each), each, false, each === chosen)));
    month.hidden = order.value === "added" || offered.length < 2;
  }

  page.node.append(title, toolbar(search, show, order, month), wall.node);
  await survey();
  await read();
  keepLooking(page, async () => hasFailed && read()); // Or the last search's photos would stand under the new one.
}

const spellMonth = (month) => spellDay(`${month}-01`, { month: "long", year: "numeric" });
