// What the customer means to buy: some photos, or the whole shoot. It fires `change`.

import { recall, remember, whenStored } from "../common/stored.js";
import { Choice } from "./choice.js";
import { fetchAll } from "./server.js";
import { visit } from "./visit.js";

const WHOLE_KEY = `whole.${visit.token}`;

class Basket extends EventTarget {
  picks = new Choice("picks");
  isWhole = recall("localStorage", WHOLE_KEY) === true;
  /** What is sold, and how: the answer of `/v1/Purchase/Offer`. */
  offer = { CheckoutUrl: visit.checkoutUrl, Prices: null, Ways: {} };
  /** The ids of what is bought already, and how many photos that leaves. */
  owned = new Set();
  onOffer = 0;

  constructor() {
    super();
    this.picks.addEventListener("change", () => this.changed());
    whenStored(WHOLE_KEY, () => {
      this.isWhole = recall("localStorage", WHOLE_KEY) === true;
      this.changed();
    });
  }

  get size() {
    return this.isWhole ? this.onOffer : this.picks.size;
  }

  get sells() {
    return Boolean(this.offer.CheckoutUrl) || Object.values(this.offer.Ways).some(Boolean);
  }

  get sellsSingly() {
    return this.sells && Boolean(this.offer.CheckoutUrl || this.offer.Ways.Code || this.offer.Prices?.PhotoCents);
  }

  has(id) {
    return this.isWhole || this.picks.has(id);
  }

  async toggle(id) {
    if (this.isWhole) this.set({ isWhole: false, ids: (await this.ids()).filter((each) => each !== id) });
    else this.picks.toggle(id);
  }

  async ids() {
    if (!this.isWhole) return this.picks.ids;
    const photos = (await fetchAll({})).filter((photo) => photo.for_sale && !this.owned.has(photo.id));
    this.picks.know(photos);
    return photos.map((photo) => photo.id);
  }

  get state() {
    return { isWhole: this.isWhole, ids: this.picks.ids };
  }

  set({ isWhole, ids }) {
    this.isWhole = isWhole;
    remember("localStorage", WHOLE_KEY, isWhole || null);
    this.picks.set(ids);
  }

  changed() {
    this.dispatchEvent(new Event("change"));
  }
}

export const basket = new Basket();
