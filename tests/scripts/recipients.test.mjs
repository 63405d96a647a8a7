import assert from "node:assert/strict";
import { test } from "node:test";
import { recipientsIn } from "../../functions/delivery/static/studio/groups/recipients.js";

test("each address is found once, among names", () => {
  const typed = '"Lee, Kim" <kim@example.com>; St.John <sam@example.com>,\n\nKim\tKIM@example.com\n';
  assert.deepEqual(recipientsIn(typed), { addresses: ["KIM@example.com", "sam@example.com"], strays: [] });
});

test("a mistyped address is not passed over", () => {
  const typed = "kim@example.com, sam.example.com\nanna at example\nlee@ example.com joe@example.com";
  assert.deepEqual(recipientsIn(typed).strays, ["sam.example.com", "anna at example", "lee@", "example.com"]);
});
