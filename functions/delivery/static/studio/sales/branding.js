// What the views of a brand share: which brand is meant, keeping it current, and saving it.

import { element } from "../../common/dom.js";
import { toast } from "../../common/toast.js";
import { dropdown } from "../kit/controls.js";
import { formOf, submit } from "../kit/forms.js";
import { goTo, place } from "../place.js";
import { api, brands } from "../session.js";
import { Draft } from "./draft.js";

/** The brand that the address names, else the primary one, and a way to choose another if there is one. */
export class OpenBrand {
  chooser = dropdown([], "", { "aria-label": "Brand", onchange: ({ target }) => goTo(`#/${place().view}?brand=${target.value}`) });
  #page;
  #followers = [];
  #unsaved = new Map();
  #names = "";
  #asked = 0;
  #answered = 0;

  constructor(page) {
    this.#page = page;
    page.signal.addEventListener("abort", () => {
      const lost = [...this.#unsaved].filter(([, isUnsaved]) => isUnsaved()).map(([noun]) => noun);
      if (lost.length) toast(`You left without saving your changes to the ${lost.join(" and the ")}`, "problem");
    });
  }

  read = async () => {
    const request = ++this.#asked;
    const all = await brands();
    const brand = all.find(({ BrandId }) => BrandId === (this.now?.BrandId ?? this.#page.query.brand)) ?? all[0];
    if (request < this.#answered) return;
    this.#answered = request;
    const names = JSON.stringify(all.map(({ BrandId, Name }) => [BrandId, Name]));
    if (names !== this.#names)
      this.chooser.replaceChildren(...all.map(({ BrandId, Name }) => new Option(Name, BrandId, false, BrandId === brand.BrandId)));
    this.#names = names;
    this.chooser.hidden = all.length < 2;
    this.#take(brand);
  };

  /** Calls `show(brand)` now, and whenever the brand has changed. */
  follow(show) {
    this.#followers.push(show);
    show(this.now);
  }

  #take(brand) {
    if (JSON.stringify(brand) === JSON.stringify(this.now)) return;
    this.now = brand;
    for (const show of this.#followers) show(brand);
  }

  /**
   * A form whose controls show `valuesIn(brand)` until someone changes them. It saves `editFor(changes, values)`, which
   * must hold only what was changed, so that a colleague's change to another field stands. `onShown` follows each redraw.
   */
  form({ noun, fields, valuesIn, editFor, onShown = () => {} }) {
    const note = element("span", { class: "hint" });
    const form = formOf(fields, [note, submit(`Save ${noun}`)], async () => {
      await this.read();
      if (!isUnsaved()) return toast("There are no changes to save");
      const sent = draft.values();
      const edit = editFor(draft.changes(), sent);
      isSaving = true;
      const { StrandedGroups: stranded, ...saved } = await api("PUT", `/v1/Brand/${this.now.BrandId}`, edit).finally(() => {
        isSaving = false;
      });
      this.#answered = ++this.#asked; // A read that is under way is older than this answer.
      show(saved, sent);
      this.#take(saved);
      toast(...(stranded ? [strandedIn(stranded), "problem"] : ["Saved"]));
    });
    const draft = new Draft([...form.elements]);
    let isSaving = false;
    const isUnsaved = () => !isSaving && Object.keys(draft.changes()).length > 0;
    const sayIfUnsaved = () => (note.textContent = isUnsaved() ? "Not saved yet" : "");
    const show = (brand, sent) => {
      const written = draft.follow(valuesIn(brand), sent);
      // Or the next key would add to a colleague's text, where it was meant to replace the old.
      if (!sent && written.includes(document.activeElement)) document.activeElement.select?.();
      sayIfUnsaved();
      onShown(brand);
    };
    form.addEventListener("input", sayIfUnsaved);
    this.#unsaved.set(noun, isUnsaved);
    this.follow(show);
    return Object.assign(form, { draft });
  }
}

function strandedIn(groups) {
  const names = groups.slice(0, 5).map(({ Name }) => Name || "Untitled");
  const more = groups.length > names.length ? ` and ${groups.length - names.length} more` : "";
  return `Saved. These groups keep their own prices in ${groups[0].Prices.Currency}: ${names.join(", ")}${more}`;
}

/** People type `shop.example/pay`. */
export const withScheme = (typed) => (/^[\w-]+(\.[\w-]+)+([/?]|$)/.test(typed ?? "") ? `https://${typed}` : typed);
