// Forms, and the dialogs that hold them.

import { element } from "../../common/dom.js";
import { Failure } from "../../common/http.js";
import { button, muted, newId } from "./controls.js";
import { explain } from "./field_errors.js";

/** What a form says of something typed that can't be used. The focus goes to the field called `name`. */
export const mistake = (message, name) => Object.assign(new Failure(400, message), { fieldName: name });

/** Runs one `action(values)` at a time, and shows its failure in the form. */
export function onSubmit(form, action) {
  const problem = form.querySelector(".problem[role=alert]");
  const usualPlace = problem.nextSibling;
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (form.hasAttribute("aria-busy")) return;
    form.setAttribute("aria-busy", true);
    problem.textContent = "";
    if (problem.nextSibling !== usualPlace) usualPlace.before(problem);
    for (const control of form.querySelectorAll("[aria-invalid]")) control.removeAttribute("aria-invalid");
    try {
      await action(valuesOf(form));
    } catch (error) {
      showProblem(form, problem, error);
      if (error.status === undefined) throw error;
    } finally {
      form.removeAttribute("aria-busy");
    }
  };
  return form;
}

/** Names each field that was refused by its label, and moves the focus to the first. */
function showProblem(form, problem, error) {
  const fields = fieldsOf(form);
  const { text, blamed } = error.answer
    ? explain(error.original ?? error.message, fields)
    : { text: error.message, blamed: fields.filter(({ name }) => name === error.fieldName) };
  for (const { control } of blamed) control.setAttribute("aria-invalid", true);
  // The words go with the focus, or a long form would scroll them out of sight.
  const first = blamed[0]?.control;
  first?.closest(".ticks")?.before(problem);
  (first?.closest(".pair") ?? first?.closest(".field"))?.after(problem);
  problem.textContent = text;
  first?.focus();
  problem.scrollIntoView({ block: "nearest" });
}

/** `data-name` gives the API's name, for a control that goes by another, or for a set of them. */
function fieldsOf(form) {
  return [...form.elements].flatMap((each) => {
    const name = each.dataset.name ?? each.name;
    const control = each.elements?.[0] ?? each;
    const set = each.type === "radio" || each.elements ? each.closest("fieldset") : null;
    const label = (set?.querySelector("legend") ?? control.labels?.[0])?.textContent ?? control.ariaLabel;
    return name && label && control.checkVisibility() ? [{ name, label: label.trim(), control }] : [];
  });
}

export function valuesOf(form) {
  const named = [...form.elements].filter((control) => control.name && (control.type !== "radio" || control.checked));
  return Object.fromEntries(named.map(({ name, type, checked, value }) => [name, type === "checkbox" ? checked : value.trim()]));
}

export function formOf(fields, buttons, action) {
  const problem = element("p", { class: "problem", role: "alert" });
  const form = element("form", { class: "fields" }, ...fields, problem, element("div", { class: "row end" }, ...buttons));
  return onSubmit(form, action);
}

export const submit = (verb, kind = "primary") => element("button", { class: `button ${kind}` }, verb);
export const closer = (label) => button(label, ({ target }) => target.closest("dialog").close());

/** Opens a dialog, which leaves the page when it is closed. */
export function sheet(title, content, attributes = {}) {
  const heading = element("h2", { id: newId(), dir: "auto" }, title);
  const dialog = element("dialog", { class: "sheet", "aria-labelledby": heading.id, ...attributes }, heading, content);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** Resolves once the dialog has closed: to what `save(values)` gave, or true, or to null if it was cancelled. */
export function ask({ title, about, fields = [], verb, kind, ...attributes }, save = (values) => values) {
  let outcome = null;
  const form = formOf([about && muted(about), ...fields], [closer("Cancel"), submit(verb, kind)], async (values) => {
    outcome = (await save(values)) ?? true;
    dialog.close();
  });
  const dialog = sheet(title, form, attributes);
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(outcome)));
}

/** With an `action`, the question stays open until that has worked. */
export function confirmed(title, about, verb, action = () => {}) {
  return ask({ title, about, verb, kind: "danger", role: "alertdialog" }, async () => void (await action()));
}
