// `tests/cli/test_late_folders.py` holds `safelight upload` to the same cases.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { isOwnFolder, lateSection } from "../../functions/delivery/static/studio/uploads/late_folders.js";

const table = JSON.parse(readFileSync(new URL("late_folders.json", import.meta.url), "utf8"));

test("a late folder is a section, unless it is the group's own or a card", () => {
  for (const { folders, subfolders = [], sections = table.sections, isOwn = false, section } of table.cases) {
    assert.equal(lateSection(folders, subfolders, { group: table.group, sections, isOwn }), section, folders.join("/"));
  }
});

test("a group's own folder is known by its files", () => {
  for (const { sections, files, isOwn } of table.own) {
    const photos = Object.entries(sections).map(([Sha256, SectionId]) => ({ Sha256, SectionId }));
    assert.equal(isOwnFolder(new Set(files), photos), isOwn, files.join());
  }
});
