// Tags, which go wherever a photo is shown, and private tags, which stay in the organisation.

import { counted, element } from "../../common/dom.js";
import { announce, inBulk } from "../kit/bulk.js";
import { button, field, menu } from "../kit/controls.js";
import { ask, closer, confirmed, sheet } from "../kit/forms.js";
import { containing } from "../kit/matching.js";
import { line, Listing, nothing } from "../kit/parts.js";
import { pick } from "../kit/picker.js";
import { api, ofOrganisation } from "../session.js";

export const TAGS = { noun: "tag", path: "tags", field: "tags", key: "tag_id" };
export const PRIVATE_TAGS = { noun: "private tag", path: "private-tags", field: "private_tags", key: "private_tag_id" };

export const allTags = (kind) => api("GET", ofOrganisation(kind.path));
export const attach = (kind, tag, photo) => api("POST", `/v1/images/${photo.id}/${kind.path}`, { [kind.key]: tag.id });
export const detach = (kind, tag, photo) => api("DELETE", `/v1/images/${photo.id}/${kind.path}/${tag.id}`);

async function everyTag() {
  const lists = await Promise.all([TAGS, PRIVATE_TAGS].map(async (kind) => (await allTags(kind)).map((tag) => ({ ...tag, kind }))));
  return lists.flat().sort((one, other) => one.name.localeCompare(other.name));
}

/** Finds the tag, or makes it. */
export async function tagNamed(kind, name) {
  const known = (await allTags(kind)).find((tag) => tag.name.toLowerCase() === name.toLowerCase());
  return known ?? api("POST", ofOrganisation(kind.path), { name });
}

export async function tagPhotos(kind, photos, wall) {
  const known = allTags(kind);
  const tag = await pick({
    title: `Add a ${kind.noun} to ${counted(photos.length, "photo")}`,
    about: kind === PRIVATE_TAGS && "Only your team sees private tags.",
    verb: "Add tag",
    noun: kind.noun,
    find: async (words) => (await known).filter(containing(words)),
    create: (name) => tagNamed(kind, name),
  });
  if (!tag) return;
  announce(await inBulk("Tagging", photos, (photo) => attach(kind, tag, photo)), `tagged “${tag.name}”`);
  await wall.catchUp();
}

export async function untagPhotos(photos, wall) {
  const choices = (await everyTag())
    .map((tag) => ({ ...tag, on: photos.filter(({ tags }) => tags.includes(tag.id)) }))
    .filter(({ on }) => on.length)
    .map((tag) => ({ ...tag, facts: counted(tag.on.length, "photo") }));
  const tag = await pick({
    title: "Remove a tag",
    verb: "Remove tag",
    noun: "tag",
    find: (words) => choices.filter(containing(words)),
  });
  if (!tag) return;
  announce(await inBulk("Removing the tag", tag.on, (photo) => detach(tag.kind, tag, photo)), `no longer tagged “${tag.name}”`);
  await wall.catchUp();
}

/** Lists every tag, to look for its photos, rename it or delete it. */
export function showTags(onSought, onChanged) {
  const change = async (asked) => (await asked) && Promise.all([listing.reload(), onChanged()]);
  const itemFor = ({ kind, id, name }) => {
    const path = `/v1/${kind.path}/${id}`;
    const renaming = {
      title: "Rename tag",
      verb: "Rename",
      fields: [field("Name", "name", name, { required: "", maxlength: 100 })],
    };
    const rename = () => change(ask(renaming, (values) => api("PUT", path, values)));
    const remove = () =>
      change(confirmed(`Delete “${name}”?`, "It leaves every photo that has it.", "Delete tag", () => api("DELETE", path)));
    const seek = button("Show", () => (dialog.close(), onSought(name)), { "aria-label": `Show photos tagged ${name}` });
    const more = menu(`More for ${name}`, () => [
      { label: "Rename", run: rename },
      { label: "Delete", run: remove, kind: "grave" },
    ]);
    return line(name, kind === PRIVATE_TAGS && "Private", seek, more);
  };
  const read = async () => ({ items: await everyTag() });
  const listing = new Listing({
    label: "Tags",
    read,
    itemFor,
    ifEmpty: () => nothing("tag", "No tags yet", "Select some photos, and choose Tag."),
  });
  const dialog = sheet(
    "Tags",
    element("div", { class: "fields" }, listing.node, element("div", { class: "row end" }, closer("Done"))),
  );
  return listing.reload();
}
