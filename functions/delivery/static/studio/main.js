// The photographer's page.

import { byId } from "../common/dom.js";
import { addIcons, drawIcons } from "../common/icons.js";
import { confirmed } from "./kit/forms.js";
import { STUDIO_ICONS } from "./kit/icons.js";
import { startNavigating } from "./navigation.js";
import { watchSession } from "./presence.js";
import { fullName, session, signIn, signOut } from "./session.js";
import { acceptDrops } from "./uploads/dropping.js";
import { showUploadsElsewhere } from "./uploads/elsewhere.js";
import { isAnySending } from "./uploads/uploader.js";

function warnOfUnsent(event) {
  if (isAnySending() && !session.hasEnded) event.preventDefault();
}

async function leave() {
  if (isAnySending() && !(await confirmed("Sign out?", "Some photos have not been sent yet.", "Sign out"))) return;
  signOut();
}

addIcons(STUDIO_ICONS);
drawIcons();
await signIn();

byId("organisation").textContent = session.me.organisation.name;
byId("user").textContent = fullName(session.me) || "API key";
byId("studio").hidden = false;
byId("sign-out").onclick = leave;
addEventListener("beforeunload", warnOfUnsent);
acceptDrops();
showUploadsElsewhere(byId("uploading"));
watchSession();
startNavigating();
