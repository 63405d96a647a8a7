// The menu, and showing the view that the address names.

import { byId, element } from "../common/dom.js";
import { hasPart } from "../common/http.js";
import { icon } from "../common/icons.js";
import { button } from "./kit/controls.js";
import { nothing, titleOf } from "./kit/parts.js";
import { place } from "./place.js";
import { session } from "./session.js";
import { VIEWS } from "./views.js";

const isOpen = (view) => view.isOpen?.() ?? true;
const isDeployed = (view) => !view.api || hasPart(view.api);
let leaving = new AbortController();

export function startNavigating() {
  const open = Object.entries(VIEWS).filter(([, view]) => isDeployed(view) && isOpen(view));
  for (const part of new Set(open.map(([, view]) => view.part))) {
    const links = open.filter(([, view]) => view.part === part).map(linkTo);
    const heading = element("p", { "aria-hidden": true }, part);
    byId("places").append(heading, element("ul", { role: "list", "aria-label": part }, ...links));
  }
  byId("menu").addEventListener("click", ({ target }) => target.closest("a") && byId("menu").togglePopover(false));
  byId("skip").onclick = () => byId("view").querySelector("h1")?.focus();
  // A limited key may not be able to open Groups, where everyone else starts.
  if (!location.hash && !isOpen(VIEWS.groups) && open.length) history.replaceState(null, "", `#/${open[0][0]}`);
  addEventListener("hashchange", showPlace);
  showPlace();
}

function linkTo([name, view]) {
  return element("li", {}, element("a", { href: `#/${name}`, "data-view": name }, icon(view.icon), view.label));
}

async function showPlace() {
  if (location.hash.startsWith("#token=")) return location.reload(); // A sign-in link, opened in a tab that is in use.
  leaving.abort();
  leaving = new AbortController();
  const { view: name, id, query } = place();
  const page = { node: element("div"), signal: leaving.signal, id, query };
  for (const link of byId("places").querySelectorAll("a"))
    link.setAttribute("aria-current", link.dataset.view === name && "page");
  for (const dialog of document.querySelectorAll(".sheet")) dialog.close();
  byId("view").replaceChildren(page.node);
  byId("view").setAttribute("aria-busy", true);
  scrollTo(0, 0);
  try {
    await fill(page, Object.hasOwn(VIEWS, name) ? VIEWS[name] : null);
  } catch (error) {
    const again = error.mayPass && button("Try again", showPlace);
    page.node.replaceChildren(titleOf("This can’t be shown", "", again), nothing("alert", error.message));
    if (error.status === undefined) throw error;
  } finally {
    if (!page.signal.aborted) arrive(page);
  }
}

async function fill(page, view) {
  const show = view && (page.id ? view.showOne : view.show);
  const closed = session.me.credential.limited ? "This key’s permissions don’t open this" : "This is not open to your role";
  if (!byId("places").querySelector("a")) page.node.append(titleOf("Studio"), nothing("key", "This key can use none of the studio’s views"));
  else if (!show) page.node.append(titleOf("Not found"), nothing("search", "There is no such page in the studio"));
  else if (!isDeployed(view)) page.node.append(titleOf(view.label), nothing("alert", `This needs the part “${view.api}”, which is off`));
  else if (!isOpen(view)) page.node.append(titleOf(view.label), nothing("key", closed));
  else await show(page);
}

function arrive({ node }) {
  const heading = node.querySelector("h1");
  byId("view").removeAttribute("aria-busy");
  document.title = `${heading.textContent} · Studio`;
  // Someone quick may already be typing in the view, or in a dialog.
  if (!document.activeElement.closest("#view, dialog")) heading.focus({ preventScroll: true });
}
