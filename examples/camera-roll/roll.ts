// node build/roll.js FOLDER STATE.json, with SAFELIGHT_URL and SAFELIGHT_TOKEN set.
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { readdir, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import createClient from "openapi-fetch";
import type { components, paths } from "./api.js";

type Schemas = components["schemas"];
type State = {
  cursor?: string;
  photos: Record<string, Schemas["v2.Photo"]>;
  albums: Record<string, Schemas["v2.Album"]>;
};

const api = createClient<paths>({
  baseUrl: process.env.SAFELIGHT_URL,
  headers: { Authorization: `Bearer ${process.env.SAFELIGHT_TOKEN}` },
});

function answer<T>({ data, error }: { data?: T; error?: Schemas["v2.Problem"] }): T {
  if (data === undefined) throw new Error(`${error?.code}: ${error?.detail}`);
  return data;
}

/** It remembers nothing: run again, it sends what is missing. */
async function backUp(folder: string) {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const files = [];
  for (const entry of entries.filter((each) => each.isFile() && !each.name.startsWith("."))) {
    const filename = join(entry.parentPath, entry.name);
    const content = await readFile(filename);
    const sha256 = createHash("sha256").update(content).digest("hex");
    if (content.length) files.push({ filename, size: content.length, sha256 });
  }
  const distinct = [...new Map(files.map((file) => [file.sha256, file])).values()];
  for (let start = 0; start < distinct.length; start += 100) {
    const batch = distinct.slice(start, start + 100);
    const { items } = answer(await api.POST("/v2/photos", { body: { files: batch } }));
    for (const [index, { filename }] of batch.entries()) {
      const { upload, failure } = items[index] ?? {};
      if (failure) console.log(`refused ${filename}: ${failure}`);
      if (!upload) continue;
      const sent = await fetch(upload.url, { method: "PUT", headers: upload.headers, body: await readFile(filename) });
      console.log(sent.ok ? `sent ${filename}` : `failed ${filename}: ${sent.status}`);
    }
  }
}

/** The cursor is stored together with what its page changed, so a stop at any moment loses nothing. */
async function sync(path: string) {
  let state: State = existsSync(path) ? JSON.parse(await readFile(path, "utf8")) : { photos: {}, albums: {} };
  for (let more = true; more; ) {
    const asked = await api.GET("/v2/changes", { params: { query: { cursor: state.cursor } } });
    if (asked.error?.code === "cursor_expired" || asked.error?.code === "invalid_cursor") {
      state = { photos: {}, albums: {} };
      continue;
    }
    const page = answer(asked);
    for (const { type, id, photo, album } of page.items) {
      if (photo) state.photos[id] = photo;
      else if (album) state.albums[id] = album;
      else delete state[`${type}s`][id];
    }
    state.cursor = page.cursor;
    await writeFile(`${path}.new`, JSON.stringify(state));
    await rename(`${path}.new`, path);
    more = page.more;
  }
  console.log(`in step: ${Object.keys(state.photos).length} photos, ${Object.keys(state.albums).length} albums`);
}

const [folder = ".", statePath = "roll.json"] = process.argv.slice(2);
await backUp(folder);
await sync(statePath);
