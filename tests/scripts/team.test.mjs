import assert from "node:assert/strict";
import { test } from "node:test";
import { progressOf, spellEstimate } from "../../functions/delivery/static/studio/library/import_words.js";
import { onRevoking } from "../../functions/delivery/static/studio/team/consents.js";
import { lifetimes } from "../../functions/delivery/static/studio/team/lifetimes.js";
import { inRuns, sentenceFor } from "../../functions/delivery/static/studio/team/sentences.js";

test("no lifetime is offered that outlasts the credential in use", () => {
  const texts = (end) => lifetimes(end, 0, () => "Friday").map(([, text]) => text);
  assert.equal(texts(null)[0], "Until revoked");
  assert.deepEqual(texts(40 * 86_400), ["Until Friday", "A day", "30 days"]);
  assert.deepEqual(texts(3600), ["Until Friday"]);
});

test("an app is shut out with a link only if nothing else has allowed it", () => {
  const apps = [
    { name: "A", token_ids: ["one"] },
    { name: "B", token_ids: ["one", "two"] },
    { name: "C", token_ids: [null] },
  ];
  const { about, staying } = onRevoking("one", apps);
  assert.deepEqual(staying, apps.slice(1));
  assert.match(about, /shuts out “A”,.* “B” and “C” will go on working/);
});

test("a sentence is split at its subject, and an unknown action is still told", () => {
  const sentences = { "gallery.made_private": "made {a gallery} private" };
  assert.deepEqual(Object.values(sentenceFor(sentences, "gallery.made_private")), ["made ", "a gallery", " private"]);
  assert.match(sentenceFor(sentences, "photo.framed").before, /“photo.framed”/);
});

test("one person's like changes to photos within a minute make one line", () => {
  const entry = (at, subject, id = "kim") => ({ at, subject, action: "photo.hidden", via: null, actor: { id } });
  const runs = inRuns([entry(200, "a"), entry(190, "b"), entry(190, "a"), entry(100, "c"), entry(99, "d", "sam")]);
  assert.deepEqual(
    runs.map(({ subjects }) => subjects),
    [["a", "b"], ["c"], ["d"]],
  );
});

test("an estimate gives no total until all is counted, and calls nothing free", () => {
  const counts = { files: 1200, new: 1000, new_bytes: 2.5e9, added: 0, already_there: 0, sidecars: 200, left_out: 0 };
  const job = { dry_run: true, counts, estimate: { once_usd: 0.004, monthly_usd: 12.345 } };
  assert.equal(progressOf({ ...job, state: "running", phase: "counting" }), "1,200 files counted so far");
  assert.equal(progressOf({ ...job, state: "done" }), "Of 1,200 files: 1,000 new files (2.5 GB), 200 sidecars");
  assert.equal(spellEstimate(job), "Costs under US$0.01 once, and about US$12.35 a month");
});
