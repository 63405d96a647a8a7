// Making a group, and changing its name, date, order, brand and PIN.

import { element } from "../../common/dom.js";
import { unixOf, wallClock } from "../calendar.js";
import { choice, field, pair, tick } from "../kit/controls.js";
import { ask, mistake } from "../kit/forms.js";
import { goTo } from "../place.js";
import { api, brands } from "../session.js";
import { createGroup, pathOf } from "./choosing.js";

const ORDERS = [
  ["time", "Time taken"],
  ["name", "File name"],
];

const nameField = (value) => field("Name", "Name", value, { maxlength: 255, placeholder: "Morning rafting trip" });
const dateField = (value, hint) =>
  field("Date", "when", value, { type: "datetime-local", min: "1970-01-02T00:00", max: "2999-12-31T23:59", hint });
const unixIn = (when) => unixOf(...when.split("T"));

async function brandField(chosen) {
  const all = await brands();
  return (
    all.length > 1 &&
    choice(
      "Brand",
      "BrandId",
      all.map(({ BrandId, Name }) => [BrandId, Name]),
      chosen,
    )
  );
}

export async function askForNewGroup() {
  const fields = [nameField(), dateField("", "Leave it empty, and the photos will date the group."), await brandField()];
  const create = ({ when, ...rest }) => createGroup({ ...rest, WhenUnix: when ? unixIn(when) : undefined });
  const group = await ask({ title: "New group", fields, verb: "Create" }, create);
  if (group) goTo(`#/groups/${group.GroupId}`);
}

/** Resolves to whether anything was saved. */
export async function askForSettings(group) {
  const shownDate = wallClock(group.WhenUnix).slice(0, 16);
  const [date, byPhotos] = [dateField(shownDate), tick("Date it by its first photo", "DatedByPhotos", group.DatedByPhotos)];
  date.addEventListener("input", () => (byPhotos.control.checked = false));
  const pinning = tick("Ask customers for a PIN", "hasPin", group.HasPin);
  const hint = group.HasPin
    ? "Leave it empty to keep the present one, which can’t be shown."
    : "At least 4 characters. Note it down, as it can’t be shown again. Buyers’ links need none.";
  const pin = Object.assign(field(group.HasPin ? "New PIN" : "PIN", "pin", "", { minlength: 4, maxlength: 64, hint }), {
    hidden: !group.HasPin,
  });
  pinning.onchange = () => (pin.hidden = !pinning.control.checked);
  const fields = [
    nameField(group.Name),
    pair(date, choice("Order of photos", "SortBy", ORDERS, group.SortBy)),
    byPhotos,
    await brandField(group.BrandId),
    element("hr"),
    tick("List it on the brand’s page", "Listed", group.Listed),
    pinning,
    pin,
  ];
  return ask({ title: "Group settings", fields, verb: "Save" }, ({ when, hasPin, pin: typed, ...rest }) => {
    if (hasPin && !typed && !group.HasPin) throw mistake("Type a PIN");
    const Pin = hasPin ? typed || undefined : group.HasPin ? "" : undefined;
    const WhenUnix = when && when !== shownDate && !rest.DatedByPhotos ? unixIn(when) : undefined;
    // A field that was left alone must not undo what a colleague has changed meanwhile.
    const changed = Object.fromEntries(Object.entries(rest).filter(([name, value]) => value !== (group[name] ?? false)));
    return api("PUT", pathOf(group), { ...changed, WhenUnix, Pin });
  });
}
