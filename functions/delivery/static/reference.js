// The reference reads without this: it adds the search, and keeps the address in step with the page.

const search = document.querySelector("#search input");
const routes = [...document.querySelectorAll(".route")];
const texts = new Map(routes.map((route) => [route, textOf(route)]));

function textOf(route) {
  const parameters = ".halves > :first-child dt code"; // Of the path, the query, the headers and the body.
  const own = route.querySelectorAll(`summary, :scope > div > :is(p, .points), ${parameters}`);
  const parts = [route.closest(".api").querySelector("h2"), ...own];
  return parts.map((part) => part.textContent).join(" ").toLowerCase();
}

function filter() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  for (const route of routes) route.hidden = !words.every((word) => texts.get(route).includes(word));
  for (const api of document.querySelectorAll(".api")) api.hidden = !api.querySelector(".route:not([hidden])");
  for (const rest of document.querySelectorAll("#overview, .objects, .api > .about")) rest.hidden = words.length > 0;
  const found = routes.filter((route) => !route.hidden).length;
  const wording = found === 1 ? "1 route matches" : `${found || "No"} routes match`;
  document.querySelector("#matches").textContent = words.length ? wording : "";
}

function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  if (!target) return;
  if (target.closest("[hidden]")) {
    search.value = "";
    filter();
  }
  const folded = target.closest("details");
  if (folded) folded.open = true;
  target.scrollIntoView();
}

function markPlace() {
  const sections = [...document.querySelectorAll("main > section:not([hidden])")];
  const current = sections.findLast((section) => section.getBoundingClientRect().top < innerHeight / 3);
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.hash === `#${current?.id}` ? "location" : null;
  }
}

search.parentElement.hidden = false;
search.addEventListener("input", () => {
  filter();
  scrollTo(0, 0);
  markPlace();
});
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === search) return;
  event.preventDefault();
  search.focus();
});
addEventListener("click", ({ target }) => {
  const link = target.closest("a[href^='#']");
  const route = target.closest(".route > summary")?.parentElement;
  if (link) reveal(link.hash);
  if (route && !route.open) history.replaceState(null, "", `#${route.id}`);
});
addEventListener("hashchange", () => reveal(location.hash));
addEventListener("scroll", markPlace, { passive: true });
reveal(location.hash);
markPlace();
