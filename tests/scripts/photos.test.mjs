import assert from "node:assert/strict";
import { test } from "node:test";
import { inGroupOrder } from "../../functions/delivery/static/studio/groups/order.js";
import { containing } from "../../functions/delivery/static/studio/kit/matching.js";
import { Autosave } from "../../functions/delivery/static/studio/photos/autosave.js";
import { shifted, spellOffset, spellShift } from "../../functions/delivery/static/studio/photos/clock.js";
import { applyChanges, Feed } from "../../functions/delivery/static/studio/photos/feed.js";
import { idOf, toShown } from "../../functions/delivery/static/studio/photos/photo.js";

const stored = (id, fields) => ({ id, state: "ready", filename: `${id}.jpg`, urls: { 500: `/${id}` }, ...fields });
const changed = (id, fields) => ({ type: "photo", id, photo: stored(id, fields) });
const idsOf = (items) => items.map(({ id }) => id);
const failing = () => Promise.reject(new Error("Offline"));

test("a change updates its photo in place, and one that no longer belongs leaves", () => {
  const shown = ["1", "2", "3", "4"].map((id) => toShown(stored(id)));
  const changes = [
    changed("1", { urls: { 500: "/new" } }),
    changed("2", { state: "trashed" }),
    { type: "photo", id: "3", deleted: true },
    { type: "album", id: "4", deleted: true },
    changed("5"),
  ];

  const { kept, arrived } = applyChanges(shown, changes, ({ state }) => state === "ready");

  assert.deepEqual([idsOf(kept), idsOf(arrived), shown[0].small], [["1", "4"], ["5"], "/new"]);
});

test("the feed reads to its end, and keeps what could not be applied for the next turn", async () => {
  const pages = new Map([
    [null, { items: [], cursor: "a", more: false }],
    ["a", { items: [changed("1"), changed("2")], cursor: "b", more: true }],
    ["b", { items: [changed("1", { caption: "Newer" })], cursor: "c", more: false }],
    ["c", { items: [], cursor: "c", more: false }],
  ]);
  const applied = [];
  const feed = new Feed(
    async (cursor) => pages.get(cursor),
    async (changes) => applied.push(changes.map(({ photo }) => photo.caption ?? photo.id)) === 1 && failing(),
  );

  await feed.catchUp();
  await assert.rejects(feed.catchUp());
  await Promise.all([feed.catchUp(), feed.catchUp()]);

  assert.deepEqual(applied, [
    ["Newer", "2"],
    ["Newer", "2"],
  ]);
});

test("a change that is saved does not cover up one that failed", async () => {
  const autosave = new Autosave(() => {});
  let isOnline = false;

  await assert.rejects(autosave.save("Caption", async () => isOnline || failing()));
  await autosave.save("Credit", async () => {});
  assert.equal(autosave.status, "Not saved: Caption");

  isOnline = true;
  await autosave.retry();
  assert.equal(autosave.status, "Saved");
  await autosave.save("Seen by", async () => false);
  assert.equal(autosave.status, "");
});

test("a group's photos go by section, and within one by the server's key", () => {
  const photo = (id, section, by_name, by_time) => ({ id, arrangement: { section, by_name, by_time } });
  const photos = [photo("a", "1", "1", "2"), photo("b", "1", "2", "1"), photo("c", "2", "3", "3"), photo("d", null)];

  assert.deepEqual(idsOf(inGroupOrder(photos, ["2", "1"], "name")), ["d", "c", "a", "b"]);
  assert.deepEqual(idsOf(inGroupOrder(photos, ["1", "2"], "time")), ["d", "b", "a", "c"]);
});

test("a clock's reading is shifted as it stands, whatever its zone", () => {
  assert.equal(shifted("2026-03-29T01:30:00.250+02:00", 3600), "2026-03-29T02:30:00");
  assert.equal(shifted("2026-01-01T00:30", -3600), "2025-12-31T23:30:00");
  assert.deepEqual([0, 19_800, -28_800].map(spellOffset), ["UTC", "UTC+05:30", "UTC−08:00"]);
  assert.deepEqual([5400, -90_001].map(spellShift), ["1 h 30 min later", "1 d 1 h 1 s earlier"]);
});

test("case, accents and apostrophes don't count in a search", () => {
  const names = ["O’Brien", "O'Brién", "Oberon"].map((name) => ({ name }));
  assert.equal(names.filter(containing("obrien")).length, 2);
  assert.equal(names.filter(containing("o'B")).length, 3);
});

test("a photo's UUID gives its number", () => {
  assert.equal(idOf("00000000-0000-8000-8000-00000000010a"), "266");
});
