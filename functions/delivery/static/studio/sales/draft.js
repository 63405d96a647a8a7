// Tells what someone has changed in a form from what the server holds, which a colleague may change meanwhile.

/** @typedef {Record<string, string | boolean>} Values By the names of the form's controls. */
/** @typedef {{name: string, type: string, value: string, checked?: boolean}} Control */

export class Draft {
  #controls;
  /** @type {Values} */
  #saved;

  /** @param {Control[]} controls As they stand, they show what is saved. */
  constructor(controls) {
    this.#controls = controls.filter(({ name }) => name);
    this.#saved = this.values();
  }

  /** @returns {Values} */
  values() {
    return Object.fromEntries(this.#controls.map((control) => [control.name, valueIn(control)]));
  }

  /** @returns {Values} Only those that differ from what is saved. */
  changes() {
    return Object.fromEntries(Object.entries(this.values()).filter(([name, value]) => value !== this.#saved[name]));
  }

  /**
   * Shows what is saved now, in each control that has not been changed. Returns those that it has written to.
   * @param {Values} saved
   * @param {Values} [sent] After a save, the `values()` that went into it. What was typed since then stays.
   */
  follow(saved, sent) {
    const untouched = sent ?? this.#saved;
    const stale = this.#controls.filter((control) => {
      const { name } = control;
      return name in saved && valueIn(control) === untouched[name] && valueIn(control) !== saved[name];
    });
    for (const control of stale) {
      if (control.type === "checkbox") control.checked = Boolean(saved[control.name]);
      else control.value = String(saved[control.name]);
    }
    this.#saved = { ...untouched, ...saved };
    return stale;
  }
}

/** @param {Control} control */
const valueIn = ({ type, checked, value }) => (type === "checkbox" ? Boolean(checked) : value.trim());
