// The organisation's own settings.

import { element } from "../../common/dom.js";
import { shortDay } from "../calendar.js";
import { choice } from "../kit/controls.js";
import { formOf, submit } from "../kit/forms.js";
import { panel, titleOf } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { api, brands, session } from "../session.js";
import { holdingPanel } from "./holding.js";

export async function showOrganisation(page) {
  const { timezone, erase_at } = session.me.organisation;
  const zones = [
    ...new Set([timezone, Intl.DateTimeFormat().resolvedOptions().timeZone, "UTC", ...Intl.supportedValuesOf("timeZone")]),
  ];
  const [all, holding] = await Promise.all([brands(), holdingPanel()]);
  const fields = [
    choice(
      "Time zone",
      "Timezone",
      zones.map((zone) => [zone, zone.replaceAll("_", " ")]),
      timezone,
      "It decides when a day begins, and how to read a camera’s clock that names no zone.",
    ),
    all.length > 1 &&
      choice(
        "Primary brand",
        "PrimaryBrand",
        all.map(({ BrandId, Name }) => [BrandId, Name]),
        all[0].BrandId,
        "New groups and all galleries go under it.",
      ),
  ];
  // Every date on the page is in the old zone.
  const save = (values) => api("PUT", "/v1/Owner", values).then(() => location.reload());
  const ending =
    erase_at &&
    element(
      "p",
      { class: "notice" },
      `The operator has set this organisation to be erased on ${shortDay(erase_at)}, with all its photos.`,
    );
  page.node.append(
    titleOf("Organisation"),
    ending ?? "",
    panel(session.me.organisation.name, "", formOf(fields, [submit("Save")], save)),
    holding.node,
  );
  keepLooking(page, holding.look);
}
