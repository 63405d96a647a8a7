// A group's photos, by section, in the order in which customers see them.

import { counted, element } from "../../common/dom.js";
import { toast } from "../../common/toast.js";
import { button, tick } from "../kit/controls.js";
import { ask } from "../kit/forms.js";
import { photoActions } from "../photos/actions.js";
import { idOf, whyOffSale } from "../photos/photo.js";
import { photosAt } from "../photos/reading.js";
import { Wall } from "../photos/wall.js";
import { api, may } from "../session.js";
import { mayChange, pathOf } from "./choosing.js";
import { download } from "./downloading.js";
import { inGroupOrder, placeOfSection } from "./order.js";
import { showPasses } from "./passes.js";
import { moveToSection, sectionsOf } from "./sections.js";

const FEWEST_FOR_JUMPS = 20;
export class GroupPhotos {
  jumps = element("nav", { class: "jumps", "aria-label": "Sections", hidden: "" });
  #group;
  #sections = [];
  #sectionIds = [];
  #offered = "";

  /** `refresh(arrived)` reads `group` again, in place, and then calls `arrange`. */
  constructor(page, group, refresh) {
    this.#group = group;
    const isOwn = mayChange(group);
    const toSection = async (photos) => (await moveToSection(group, photos)) && (this.wall.clearSelection(), this.wall.catchUp());
    const belongs = (photo) => photo.state === "ready" && photo.group === group.GroupId;
    this.wall = new Wall(page, {
      actions: [
        isOwn && {
          label: "Use as cover",
          icon: "photo",
          when: (photos) => photos.length === 1,
          run: ([photo]) => this.#chooseCover(photo, refresh),
        },
        isOwn && { label: "Section", icon: "folder", run: toSection },
        ...photoActions(),
        may("pass_manage") && { label: "Issue a pass for these", run: () => showPasses(group, this.wall.selection.ids) },
        { label: "Download", run: (photos) => download(group, photos) },
      ],
      runs: { keyOf: (photo) => this.#sectionOf(photo), titleOf: (id) => this.#titleOf(id) },
      badgesOf: (photo) => [
        this.#isCover(photo) && (group.FreeCover ? "Cover, given away" : "Cover"),
        whyOffSale(photo),
      ],
      isWhole: true,
      belongs,
      inOrder: (photos) => inGroupOrder(photos, this.#sectionIds, group.SortBy),
      onShown: () => this.#offerJumps(),
      onChanges: async (changes, arrived) => {
        const isAffected = this.wall.photos.length !== group.Count || changes.some(({ photo }) => photo && belongs(photo));
        if (isAffected) await refresh(arrived);
      },
      ifEmpty: () => null,
    });
  }

  async load() {
    this.#take(await sectionsOf(this.#group));
    await this.wall.load(photosAt("/v2/photos", { group: this.#group.GroupId, order: "name", direction: "asc" }));
  }

  /** Puts the photos, and those that have `arrived`, in the order that the group and its sections now have. */
  arrange(sections, arrived) {
    this.#take(sections);
    this.wall.show([...this.wall.photos, ...arrived], false, true);
  }

  /** Selects these, and scrolls to the first. */
  pointOut(uuids) {
    const ids = new Set(uuids.map(idOf));
    const here = this.wall.photos.filter(({ id }) => ids.has(id));
    this.wall.selection.set(here.map(({ id }) => id));
    if (here.length) this.wall.focus(this.wall.photos.indexOf(here[0]));
    if (here.length < ids.size)
      toast(`${ids.size - here.length} of the ${counted(ids.size, "photo")} can no longer be found in this group`, "problem");
  }

  #take(sections) {
    this.#sections = sections;
    this.#sectionIds = sections.map(({ SectionId }) => String(SectionId));
  }

  #sectionOf(photo) {
    return placeOfSection(photo, this.#sectionIds) >= 0 ? photo.arrangement.section : "";
  }

  #offerJumps() {
    const ids = [...new Set(this.wall.photos.map((photo) => this.#sectionOf(photo)))];
    const jumpTo = (id) => () => this.wall.jumpTo(this.wall.photos.findIndex((photo) => this.#sectionOf(photo) === id));
    this.jumps.hidden = ids.length < 2 || this.wall.photos.length < FEWEST_FOR_JUMPS;
    const offered = JSON.stringify(ids.map((id) => [id, this.#titleOf(id)]));
    if (offered === this.#offered) return;
    this.#offered = offered;
    this.jumps.replaceChildren(...ids.map((id) => button(this.#titleOf(id), jumpTo(id), { kind: "quiet" })));
  }

  #titleOf(id) {
    const name = this.#sections.find(({ SectionId }) => String(SectionId) === id)?.Name;
    return name ?? (this.#sections.length ? "In no section" : counted(this.wall.photos.length, "photo"));
  }

  /** All of a photo's renditions share a folder. */
  #isCover(photo) {
    return Boolean(this.#group.Thumb) && photo.small.includes(this.#group.Thumb.replace(/[^/]+$/, ""));
  }

  async #chooseCover(photo, refresh) {
    const about = "It stands for the group on its page and in link previews.";
    const fields = [tick("Give it away: show it sharp, with no watermark", "FreeCover")];
    const save = (values) => api("PUT", pathOf(this.#group), { Thumb: photo.small, ...values });
    if (!(await ask({ title: "Use this as the cover", about, fields, verb: "Set cover" }, save))) return;
    this.wall.clearSelection();
    toast("Cover changed");
    await refresh();
  }
}
