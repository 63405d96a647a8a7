// The panel beside an open photo. Each change is saved as it is made.

import { spellLength } from "../../common/clips.js";
import { byId, element } from "../../common/dom.js";
import { hasPart } from "../../common/http.js";
import { icon } from "../../common/icons.js";
import { reporting } from "../../common/toast.js";
import { spellDay } from "../calendar.js";
import { button, chip, choice, field, muted, newId, row, tick } from "../kit/controls.js";
import { mistake } from "../kit/forms.js";
import { dotted } from "../kit/parts.js";
import { mayTakeOffSale } from "../sales/sold.js";
import { api, fullName, may } from "../session.js";
import { Autosave } from "./autosave.js";
import { shifted, spellShift } from "./clock.js";
import { saveOriginals } from "./originals.js";
import { awaitsApproval, isHidden, toShown } from "./photo.js";
import { reread } from "./reading.js";
import { allTags, attach, detach, PRIVATE_TAGS, tagNamed, TAGS } from "./tags.js";

const AUDIENCES = [
  ["organisation", "The team"],
  ["private", "Its author and admins"],
  ["public", "Anyone, once approved"],
];

const shiftOf = ({ arrangement }) => arrangement?.clock_shift ?? 0;
const takenOf = (photo) => (photo.taken_at ? shifted(photo.taken_at, shiftOf(photo)) : "");
const namesIn = (text) => text.split(",").map((name) => name.trim()).filter(Boolean);

// The controls that don't hold their field as it is. `read` gives a control's value, and `write` the field's.
const CONVERTED = {
  keywords: { read: ({ keywords }) => keywords.join(", "), write: namesIn },
  taken_at: { read: takenOf, write: (typed, photo) => (typed ? shifted(typed, -shiftOf(photo)) : null) },
  moderation: { read: isHidden, write: (hides) => (hides ? "hidden" : "approved") },
};

let latest = 0;
let open = null;

export async function showDetails(photo, wall) {
  const request = ++latest;
  byId("details").querySelector(":focus")?.blur(); // That saves what was being typed about the last photo.
  byId("details").replaceChildren();
  open = null;
  const details = new Details(photo, wall);
  await details.read();
  if (request !== latest) return;
  open = details;
  byId("details").replaceChildren(details.node);
}

/** Shows what a colleague has changed meanwhile. */
export function updateDetails() {
  open?.update();
}

class Details {
  #facts = element("div", { class: "facts" });
  #verdict = element("span");
  #status = element("p", { class: "hint", role: "status" });
  #autosave = new Autosave(() => this.#draw());
  #retry = button("Try again", () => this.#autosave.retry());
  #flag = button("Flag", () => this.#change("Flag", { favourite: !this.photo.favourite }), { icon: "star" });
  #approve = button("Approve", () => this.#change("Approval", { moderation: "approved" }), { kind: "primary" });
  #chips = new Map();
  #typedIn = new Set();
  #revision = null;
  #image = null; // Hail's, which names the author and the tags.

  constructor(photo, wall) {
    Object.assign(this, { photo, wall });
    const words = [
      field("Caption", "caption", "", { lines: 2, maxlength: 2000, placeholder: "Add a caption" }),
      hasPart("hail") && this.#tagging(TAGS, "Tags"),
      hasPart("hail") && this.#tagging(PRIVATE_TAGS, "Private tags"),
      field("Keywords", "keywords", "", { hint: "With commas between them." }),
      field("Place", "location", "", { maxlength: 255 }),
      field("Photographer", "photographer", "", { maxlength: 255 }),
      field("Copyright", "copyright", "", { maxlength: 255 }),
      field("Credit", "credit", "", { maxlength: 255 }),
      field("Taken", "taken_at", "", { type: "datetime-local", step: 1, max: "9000-01-01T00:00", hint: "By the clocks of the place." }),
      choice("Seen by", "visibility", AUDIENCES, "", photo.group && "Customers see a group’s photos too, unless they are private or hidden."),
      tick("Hidden from customers and colleagues", "moderation"),
    ];
    const oninput = ({ target }) => this.#typedIn.add(target);
    const onchange = ({ target }) => target.name && target.name !== "taken_at" && this.#saveField(target);
    this.editable = element("fieldset", { class: "fields", oninput, onchange }, ...words);
    // A date's field tells of a change at each key, when it is only half typed.
    const date = this.editable.elements.taken_at;
    date.onblur = () => this.#typedIn.has(date) && this.#saveField(date);
    date.onkeydown = ({ key }) => key === "Enter" && date.onblur();
    const tools = row(
      this.#verdict,
      this.#flag,
      button("Original", () => saveOriginals(photo), { icon: "download" }),
      photo.group &&
        !location.hash.includes(photo.group) &&
        element("a", { class: "button", href: `#/groups/${photo.group}` }, icon("folder"), "Group"),
    );
    tools.classList.add("wrap");
    this.node = element("div", { class: "fields" }, this.#facts, tools, this.editable, element("div", { class: "row autosave" }, this.#status, this.#retry));
  }

  async read() {
    [this.#image] = await Promise.all([hasPart("hail") && api("GET", `/v1/images/${this.photo.id}`), reread(this.photo)]);
    this.#revision = this.photo.revision;
    this.#draw();
  }

  update() {
    if (this.photo.revision === this.#revision) return;
    this.#revision = this.photo.revision;
    this.read().catch((error) => error.status === undefined && reportError(error));
  }

  #draw() {
    const { photo } = this;
    this.#drawFacts();
    const verdict = may("photo_moderate") ? this.#approve : chip(photo.moderation === "held" ? "Held" : "Awaiting approval");
    if (awaitsApproval(photo) !== this.#verdict.hasChildNodes()) this.#verdict.replaceChildren(...(awaitsApproval(photo) ? [verdict] : []));
    this.#verdict.hidden = !awaitsApproval(photo);
    this.#flag.setAttribute("aria-pressed", photo.favourite);
    this.editable.disabled = !photo.editable;
    this.editable.elements.moderation.disabled = isHidden(photo) && !may("photo_moderate");
    for (const control of this.editable.querySelectorAll("[name]")) {
      const isUnsaved = this.#autosave.isUnsaved(labelOf(control));
      control.setAttribute("aria-invalid", isUnsaved && this.#autosave.mayRetry);
      if (isUnsaved || this.#typedIn.has(control)) continue;
      const [side, value] = [sideOf(control), (CONVERTED[control.name]?.read(photo) ?? photo[control.name]) ?? ""];
      if (control[side] !== value) control[side] = value;
    }
    for (const draw of this.#chips.values()) draw();
    this.#status.textContent = this.#autosave.status;
    this.#retry.hidden = !this.#autosave.mayRetry;
  }

  #drawFacts() {
    const { camera, width, height, video } = this.photo;
    const [taken, shift, user] = [takenOf(this.photo), shiftOf(this.photo), this.#image?.user];
    const facts = [
      element("h2", {}, taken ? `${spellDay(taken.slice(0, 10))}, ${taken.slice(11, 16)}` : "No date"),
      taken && shift && muted(`Its group corrects this camera’s clock, so this is ${spellShift(shift)} than the file says.`),
      muted(dotted(camera, `${width} × ${height}`, user && `added by ${fullName(user)}`)),
      video && muted(dotted(video.live ? "Live Photo" : "Clip", spellLength(video.seconds), !video.path && !video.problem && "being converted")),
      video?.problem && element("p", {}, `It doesn’t play. ${video.problem}`),
    ];
    this.#facts.replaceChildren(...facts.filter(Boolean));
  }

  #tagging(kind, label) {
    const chips = element("ul", { class: "chips", role: "list", "aria-label": label });
    const known = element("datalist", { id: newId() });
    const adding = field(label, "", "", { list: known.id, maxlength: 255, placeholder: "Type one, and press Enter" });
    const input = adding.querySelector("input");
    input.removeAttribute("name");
    const change = (name, action) => this.#save(`${kind.noun} “${name}”`, () => action().then(() => this.read()));
    const chipFor = (tag) => {
      const onclick = () => (input.focus(), change(tag.name, () => detach(kind, tag, this.photo)));
      const remove = element("button", { type: "button", "aria-label": `Remove ${tag.name}`, onclick }, icon("close"));
      return element("li", { class: "chip" }, element("bdi", {}, tag.name), remove);
    };
    let drawn = null;
    this.#chips.set(kind, () => {
      const tags = this.#image[kind.field];
      if (drawn !== (drawn = tags.map(({ name }) => name).join("\n"))) chips.replaceChildren(...tags.map(chipFor));
    });
    const suggest = async () => known.replaceChildren(...(await allTags(kind)).map(({ name }) => new Option(name)));
    input.addEventListener("focus", reporting(suggest), { once: true });
    input.onchange = () => {
      for (const name of namesIn(input.value)) change(name, async () => attach(kind, await tagNamed(kind, name), this.photo));
      input.value = "";
    };
    adding.append(known, chips);
    return adding;
  }

  #saveField(control) {
    const [label, typed, { valid }] = [labelOf(control), control[sideOf(control)], control.validity];
    this.#typedIn.delete(control);
    this.#save(label, async () => {
      if (!valid) throw mistake(`${label} is not saved. ${control.validationMessage}`);
      const changes = { [control.name]: CONVERTED[control.name] ? CONVERTED[control.name].write(typed, this.photo) : typed };
      return (await mayTakeOffSale([this.photo], changes)) && this.#patch(changes);
    });
  }

  #change(label, changes) {
    return this.#save(label, () => this.#patch(changes));
  }

  async #patch(changes) {
    Object.assign(this.photo, toShown(await api("PATCH", `/v2/photos/${this.photo.id}`, changes)));
    this.#revision = this.photo.revision;
  }

  #save = reporting(async (label, action) => {
    await this.#autosave.save(label, action);
    this.wall.catchUp();
  });
}

const labelOf = (control) => (control.closest("label") ?? control.parentNode.querySelector("label")).textContent;
const sideOf = (control) => (control.type === "checkbox" ? "checked" : "value");

// In a field, the arrow keys move the caret and not the photo.
byId("details").addEventListener(
  "keydown",
  (event) => event.target.matches("input, textarea, select") && event.stopPropagation(),
);
