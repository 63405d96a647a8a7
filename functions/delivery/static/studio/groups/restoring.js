// Bringing a deleted group back, and saying how much of it there still is.

import { counted } from "../../common/dom.js";
import { toast } from "../../common/toast.js";
import { goTo } from "../place.js";
import { api } from "../session.js";
import { pathOf } from "./choosing.js";

/** @param {{GroupId: string}} group */
export async function restoreGroup(group) {
  const { Restorable: count } = await api("POST", pathOf(group, "/Restore"));
  goTo(`#/groups/${group.GroupId}`);
  const photos = `${counted(count, "photo")} ${count === 1 ? "is on its" : "are on their"} way back`;
  toast(`Group restored. ${count ? photos : "It has no photos to bring back"}`);
}
