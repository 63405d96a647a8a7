// Orders: those that wait at the counter, and all of them by name, day or state.

import { arrange, counted, element } from "../../common/dom.js";
import { Failure, persistently, urlOf } from "../../common/http.js";
import { reporting } from "../../common/toast.js";
import { moment, today } from "../calendar.js";
import { button, dropdown, menu, searchBox } from "../kit/controls.js";
import { dotted, line, Listing, nothing, panel, titleOf, toolbar } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { keep, withQuery } from "../place.js";
import { api, may, session } from "../session.js";
import { askWhoToErase } from "./erasure.js";
import { approve, buyerOf, discard, isAtCounter, METHODS, stateChip, STATES, totalOf } from "./order.js";
import { Takings } from "./takings.js";

export async function showOrders(page) {
  const { group } = page.query;
  let words = page.query.search ?? "";
  const state = dropdown([["", "All orders"], ...Object.entries(STATES)], page.query.state, { "aria-label": "State" });
  const day = Object.assign(element("input", { type: "date", min: "1970-01-02", max: "2999-12-31", "aria-label": "Day" }), {
    value: page.query.day ?? "",
  });
  let chosenDay = day.validity.valid ? day.value : ""; // The field may hold half a date while the list is read again.
  const filter = () => ({ GroupId: group, Search: words, State: state.value, When: chosenDay });
  const read = (Next) => readOrders({ ...filter(), Limit: 50, Next });
  const ifEmpty = () =>
    Object.values(filter()).some(Boolean)
      ? nothing("search", "No orders match")
      : nothing("receipt", "No orders yet", "Set your prices, and customers can buy on a group’s page.");
  const listing = new Listing({ label: "Orders", read, itemFor, ifEmpty });
  const takings = new Takings();
  const counter = counterOf(filter, () => look());
  const look = () => Promise.all([listing.refresh(), counter.read(), takings.read(chosenDay)]);
  const seek = reporting(() => {
    keep({ group, search: words, state: state.value, day: chosenDay });
    return Promise.all([listing.reload(), counter.read(), takings.read(chosenDay)]);
  });
  state.onchange = seek;
  day.onchange = () => day.validity.valid && ((chosenDay = day.value), seek());

  const within = group && element("span", {}, `Of ${await groupNamed(group)}. `, element("a", { href: "#/orders" }, "Show all"));
  const search = searchBox("Find by name, email or number", words, (typed) => ((words = typed), seek()));
  const title = titleOf(
    "Orders",
    within,
    button("Export CSV", () => saveCsv(filter()), { icon: "download" }),
    menu("More for orders", () => [
      may("money_manage") && { label: "Erase a buyer", run: () => askWhoToErase().then(look), kind: "grave" },
    ]),
  );
  page.node.append(title, toolbar(search, state, day), counter.node, takings.node, listing.node);
  await Promise.all([listing.reload(), counter.read(), takings.read(chosenDay)]);
  keepLooking(page, look);
}

/** A row is drawn again only when its item changes, so the item holds the words that change at midnight. */
async function readOrders(query) {
  const { Orders, Next } = await api("GET", withQuery("/v1/Order", query));
  return { items: Orders.map((order) => ({ ...order, placed: moment(order.CreatedUnix) })), next: Next };
}

/** Orders outlast their group. */
async function groupNamed(groupId) {
  try {
    const { Name } = await api("GET", `/v1/Group/${encodeURIComponent(groupId)}`);
    return Name ? `“${Name}”` : "an unnamed group";
  } catch (error) {
    if (error.status !== 404) throw error;
    return "a group that is gone";
  }
}

const factsOf = (order) =>
  dotted(
    order.Number,
    order.Groups.map(({ Name }) => Name)
      .filter(Boolean)
      .join(", "),
    contentsOf(order),
    order.placed,
  );
const contentsOf = ({ Groups, NumPhotos }) => (Groups.every(({ Whole }) => Whole) ? "all photos" : counted(NumPhotos, "photo"));

function itemFor(order) {
  const amount = element("span", { class: "amount" }, totalOf(order) || METHODS[order.Method]);
  return line(element("a", { href: `#/orders/${order.OrderId}` }, buyerOf(order)), factsOf(order), stateChip(order), amount);
}

function counterOf(filter, onChanged) {
  const list = element("ul", { class: "lines", role: "list", "aria-label": "Waiting at the counter", "aria-live": "polite" });
  const node = panel("Waiting at the counter", "Take the money, then approve. The photos unlock on the customer’s phone.", list);
  node.classList.add("urgent");
  node.hidden = true;
  let [lines, latest] = [new Map(), 0];

  async function read() {
    const request = ++latest;
    const { GroupId, Search } = filter();
    const pending = [];
    for (let Next; Next !== null; ) {
      const { items, next } = await readOrders({ GroupId, Search, State: "pending", Next });
      pending.push(...items);
      Next = next;
    }
    if (request !== latest) return;
    // Oldest first, so that a new order never moves a button from under a finger.
    const waiting = pending.filter(isAtCounter).map((order) => [JSON.stringify(order), order]);
    lines = new Map(waiting.reverse().map(([key, order]) => [key, lines.get(key) ?? lineFor(order)]));
    arrange(list, [...lines.values()]);
    node.hidden = !waiting.length;
  }

  function lineFor(order) {
    const settling = (action) => () => action(order).finally(onChanged);
    return line(
      buyerOf(order),
      factsOf(order),
      element("span", { class: "amount" }, totalOf(order)),
      button("Discard", settling(discard), { kind: "quiet", "aria-label": `Discard order ${order.Number}` }),
      button("Approve", settling(approve), { kind: "primary", "aria-label": `Approve order ${order.Number}` }),
    );
  }
  return { node, read };
}

/** The rest of a long list is named in a header, which `api` doesn't give. */
async function saveCsv(filter) {
  const parts = [];
  let Next = null;
  do {
    const address = urlOf(withQuery("/v1/Order", { ...filter, Format: "csv", Next }));
    const response = await persistently(async () => {
      const answer = await fetch(address, { headers: { Authorization: `Bearer ${session.secret}` } }).catch(() => null);
      return answer?.ok
        ? answer
        : Promise.reject(new Failure(answer?.status ?? 0, "The orders could not be exported. Try again"));
    });
    const bytes = new Uint8Array(await response.arrayBuffer());
    parts.push(parts.length ? bytes.subarray(bytes.indexOf(10) + 1) : bytes); // Each part begins with the headings.
    Next = response.headers.get("X-Next");
  } while (Next);
  const href = URL.createObjectURL(new Blob(parts, { type: "text/csv" }));
  element("a", { href, download: `orders-${today()}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
