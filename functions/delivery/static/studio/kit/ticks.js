// A list of things to tick, for a form.

import { element } from "../../common/dom.js";

/**
 * @param {string} legend
 * @param {string} name The API's, by which a refusal finds this list.
 * @param {{value: string, label: string, hint?: string, needs?: string | null}[]} options Ticking one ticks what it
 *   `needs`, and unticking that unticks it.
 * @param {string[]} chosen
 */
export function tickList(legend, name, options, chosen = []) {
  /** @type {Map<string, HTMLInputElement>} */
  const boxes = new Map();

  /**
   * @param {string} value
   * @param {boolean} checked
   */
  function set(value, checked) {
    const box = boxes.get(value);
    if (box) box.checked = checked;
    for (const each of options) {
      if (checked && each.value === value && each.needs) set(each.needs, true);
      if (!checked && each.needs === value) set(each.value, false);
    }
  }

  const rows = options.map(({ value, label, hint }) => {
    const box = element("input", { type: "checkbox", value, onchange: () => set(value, box.checked) });
    box.checked = chosen.includes(value);
    boxes.set(value, box);
    const words = element("span", {}, label, hint && element("span", { class: "hint" }, hint));
    return element("label", { class: "option" }, box, words);
  });
  /** @type {HTMLFieldSetElement} */
  const node = element("fieldset", { class: "ticks", "data-name": name }, element("legend", {}, legend), ...rows);
  return { node, chosen: () => [...boxes].filter(([, box]) => box.checked).map(([value]) => value) };
}
