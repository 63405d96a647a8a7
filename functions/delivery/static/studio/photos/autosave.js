// Saves changes one at a time, so that the last thing typed is the last thing stored, and knows which are not stored.

export class Autosave {
  #onChange;
  /** @type {Promise<unknown>} */
  #turn = Promise.resolve();
  /** @type {string[]} */
  #waiting = [];
  /** @type {Map<string, () => Promise<unknown>>} */
  #failed = new Map();
  #hasSaved = false;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /** One change that works never covers up another that didn't. */
  get status() {
    if (this.#waiting.length) return "Saving…";
    if (this.#failed.size) return `Not saved: ${[...this.#failed.keys()].join(", ")}`;
    return this.#hasSaved ? "Saved" : "";
  }

  get mayRetry() {
    return this.#failed.size > 0 && !this.#waiting.length;
  }

  /** @param {string} label */
  isUnsaved(label) {
    return this.#waiting.includes(label) || this.#failed.has(label);
  }

  /**
   * @param {string} label Names the change. A later one with the same label takes the place of one that failed.
   * @param {() => Promise<unknown>} store Resolves to false if the change was called off.
   */
  save(label, store) {
    const run = async () => {
      try {
        this.#hasSaved = (await store()) !== false;
        this.#failed.delete(label);
      } catch (error) {
        this.#failed.set(label, store);
        throw error;
      } finally {
        this.#waiting.shift();
        this.#onChange();
      }
    };
    this.#waiting.push(label);
    this.#onChange();
    const done = this.#turn.then(run);
    this.#turn = done.catch(() => {});
    return done;
  }

  retry() {
    return Promise.all([...this.#failed].map(([label, store]) => this.save(label, store)));
  }
}
