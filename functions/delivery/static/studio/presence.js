// Asks after the signed-in caller now and then. That notices a lost connection in any view, and a change of role.

import { keepLooking } from "./kit/polling.js";
import { api, session } from "./session.js";

export function watchSession() {
  keepLooking(new AbortController(), async () => {
    const { permissions } = await api("GET", "/v1/me");
    if (permissions.join() !== session.me.permissions.join()) location.reload();
  });
}
