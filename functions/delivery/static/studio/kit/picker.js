// Asks which group, gallery or the like is meant, or for the name of a new one.

import { element } from "../../common/dom.js";
import { reporting } from "../../common/toast.js";
import { muted, searchBox } from "./controls.js";
import { ask, mistake } from "./forms.js";

/**
 * `find(words)` gives choices, each `{name, facts}` and whatever else the caller needs. With `create(name)`, a name
 * that matches none of them is offered as new. Resolves to the choice, or null.
 */
export function pick({ title, about, verb, noun, find, create, fields = [] }) {
  const list = element("div", { class: "choices", role: "radiogroup", "aria-label": title });
  const search = searchBox(create ? `Find a ${noun}, or name a new one` : `Find a ${noun}`, "", () => reporting(draw)());
  const typed = () => search.querySelector("input").value.trim();
  let shown = { words: null, choices: [] };

  async function draw() {
    const words = typed();
    if (words === shown.words) return;
    const found = await find(words);
    if (words !== typed() || words === shown.words) return;
    const isNew = create && words && !found.some(({ name }) => name.toLowerCase() === words.toLowerCase());
    shown = { words, choices: isNew ? [...found, { name: words, facts: `New ${noun}`, isNew }] : found };
    const exact = shown.choices.findIndex(({ name }) => name.toLowerCase() === words.toLowerCase());
    const chosen = words && (shown.choices.length === 1 ? 0 : exact);
    list.replaceChildren(...shown.choices.map((each, at) => optionFor(each, at, at === chosen)));
    if (!shown.choices.length) list.append(muted(create ? `Type a name to make the first ${noun}.` : "Nothing found."));
  }

  reporting(draw)();
  return ask({ title, about, verb, fields: [search, list, ...fields] }, async (values) => {
    await draw(); // Enter may come before the list has caught up with the typing.
    const choice = shown.choices[list.querySelector(":checked")?.value];
    if (!choice) throw mistake(`Choose a ${noun}`);
    return { ...(choice.isNew ? await create(choice.name) : choice), values };
  });
}

function optionFor({ name, facts }, index, checked) {
  const radio = Object.assign(element("input", { type: "radio", name: "choice", value: index }), { checked });
  return element(
    "label",
    { class: "option" },
    radio,
    element("bdi", { class: "grow" }, name),
    element("span", { class: "muted" }, facts),
  );
}
