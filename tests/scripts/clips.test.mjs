import assert from "node:assert/strict";
import { test } from "node:test";
import { spellLength } from "../../functions/delivery/static/common/clips.js";

test("a length is spelled as a player shows it, and is never nothing", () => {
  assert.deepEqual([0.2, 7, 59.6, 3750].map(spellLength), ["0:01", "0:07", "1:00", "1:02:30"]);
});
