import assert from "node:assert/strict";
import { test } from "node:test";
import { Draft } from "../../functions/delivery/static/studio/sales/draft.js";

function form() {
  const name = { name: "name", type: "text", value: "Rapids" };
  const link = { name: "link", type: "text", value: "" };
  const box = { name: "box", type: "checkbox", value: "on", checked: false };
  return { name, link, box, draft: new Draft([name, link, box]) };
}

test("a colleague's change is shown where nothing was typed, and is not sent back", () => {
  const { name, draft } = form();
  name.value = "Rapid R";
  draft.follow({ name: "Theirs", link: "tel:1", box: true });
  assert.deepEqual(draft.values(), { name: "Rapid R", link: "tel:1", box: true });
  assert.deepEqual(draft.changes(), { name: "Rapid R" });
});

test("typing the old text again, over a colleague's, is a change", () => {
  const { name, draft } = form();
  name.value = "Rapid";
  draft.follow({ name: "Theirs" });
  name.value = "Rapids";
  assert.deepEqual(draft.changes(), { name: "Rapids" });
});

test("a save shows the server's spelling, and keeps what was typed meanwhile", () => {
  const { name, link, draft } = form();
  link.value = "kim@example.com";
  const sent = draft.values();
  name.value = "Later";
  draft.follow({ name: "Rapids", link: "mailto:kim@example.com" }, sent);
  assert.equal(link.value, "mailto:kim@example.com");
  assert.deepEqual(draft.changes(), { name: "Later" });
});
