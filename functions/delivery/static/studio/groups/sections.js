// A group's sections: moving photos into one, renaming them and putting them in order.

import { counted, element } from "../../common/dom.js";
import { toast } from "../../common/toast.js";
import { button, field, menu, muted } from "../kit/controls.js";
import { ask, closer, confirmed, sheet } from "../kit/forms.js";
import { containing } from "../kit/matching.js";
import { line, Listing } from "../kit/parts.js";
import { pick } from "../kit/picker.js";
import { inEdits } from "../lists/edits.js";
import { api } from "../session.js";
import { pathOf } from "./choosing.js";

const MOST_MOVED = 100;

export const sectionsOf = async (group) => (await api("GET", pathOf(group, "/Section"))).Sections;

/** Finds the section that has or once had this name, or makes it. */
export const sectionNamed = (group, Name) => api("POST", pathOf(group, "/Section"), { Name });

export async function moveToSection(group, photos) {
  const choiceOf = ({ SectionId, Name, Count }) => ({ id: SectionId, name: Name, facts: counted(Count, "photo") });
  const known = (await sectionsOf(group)).map(choiceOf);
  const choices = known.length ? [...known, { id: 0, name: "No section" }] : [];
  const section = await pick({
    title: `Move ${counted(photos.length, "photo")} to a section`,
    verb: "Move",
    noun: "section",
    find: (words) => choices.filter(containing(words)),
    create: async (name) => choiceOf(await sectionNamed(group, name)),
  });
  if (!section) return false;
  const move = (PhotoIds) => api("PUT", pathOf(group, `/Section/${section.id}/Photo`), { PhotoIds });
  await inEdits(
    photos.map(({ id }) => id),
    move,
    MOST_MOVED,
  );
  toast(`${counted(photos.length, "photo")} moved to “${section.name}”`);
  return true;
}

export function showSections(group, onChanged) {
  let sections = [];
  const change = async (done) => (await done) && Promise.all([listing.reload(), onChanged()]);

  function itemFor({ SectionId, Name, Count }, at) {
    const path = pathOf(group, `/Section/${SectionId}`);
    const renaming = () => ({
      title: "Rename section",
      verb: "Rename",
      fields: [field("Name", "Name", Name, { required: "", maxlength: 100 })],
    });
    const rename = () => change(ask(renaming(), (values) => api("PUT", path, values)));
    const remove = () =>
      change(
        confirmed(`Remove “${Name}”?`, "Its photos stay in the group, in no section.", "Remove section", () =>
          api("DELETE", path),
        ),
      );
    const moveTo = async (index) => {
      const SectionIds = sections
        .map((each) => each.SectionId)
        .toSpliced(at, 1)
        .toSpliced(index, 0, SectionId);
      await change(api("PUT", pathOf(group, "/Section"), { SectionIds }));
      listing.list.children[index].querySelector("[popovertarget]").focus();
    };
    const more = menu(`More for ${Name}`, () => [
      at > 0 && { label: "Move up", run: () => moveTo(at - 1) },
      at < sections.length - 1 && { label: "Move down", run: () => moveTo(at + 1) },
      { label: "Remove", run: remove, kind: "grave" },
    ]);
    return line(Name, counted(Count, "photo"), button("Rename", rename, { "aria-label": `Rename ${Name}` }), more);
  }

  const read = async () => ({ items: (sections = await sectionsOf(group)) });
  const listing = new Listing({ label: "Sections", read, itemFor, ifEmpty: () => muted("There are none yet.") });
  const about = muted("Customers can jump to a section. Subfolders become sections, or select photos and choose Section.");
  sheet(
    "Sections",
    element("div", { class: "fields" }, about, listing.node, element("div", { class: "row end" }, closer("Done"))),
  );
  return listing.reload();
}
