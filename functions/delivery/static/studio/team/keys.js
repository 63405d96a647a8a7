// API keys, the apps that sign members in with OAuth, and webhooks.

import { hasPart } from "../../common/http.js";
import { button, choice, field, tick } from "../kit/controls.js";
import { ask } from "../kit/forms.js";
import { dotted, panel, titleOf } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { showOnce } from "../kit/share.js";
import { api, may, ofOrganisation } from "../session.js";
import { askForCredential, describeCredential, revocable } from "./credentials.js";
import { limitFields, mayAll, spellLimit } from "./limits.js";
import { webhooksPanel } from "./webhooks.js";

const WITHOUT_MEMBER = [
  ["none", "Do nothing"],
  ["read", "Read all photos"],
  ["write", "Read and change all photos"],
];

export async function showKeys(page) {
  const [keysPath, appsPath] = [ofOrganisation("api-keys"), ofOrganisation("apps")];
  const keys = revocable(keysPath, {
    label: "API keys",
    none: "There are none.",
    consequence: () => ({ about: "Whatever uses this key stops working at once. Keys, links and apps that were made with it stay." }),
    describe: (key) => {
      const { id, name, facts } = describeCredential("Unnamed key")(key);
      return { id, name, facts: dotted(facts, spellLimit(key.permissions)), isFixed: !mayAll(key.permissions) };
    },
  });
  const apps = revocable(appsPath, {
    label: "Apps",
    none: "No app is registered.",
    consequence: () => ({ about: "Every member who signed in to it is signed out of it." }),
    describe: ({ client_id, name, redirect_uris, without_member }) => ({
      id: client_id,
      name,
      isFixed: !mayAll(),
      facts: dotted(`client ID ${client_id}`, without_member !== "none" && `may ${without_member} without a member`, ...redirect_uris),
    }),
  });

  async function issue() {
    const issued = await askForCredential(keysPath, {
      title: "New API key",
      label: "Name",
      placeholder: "Web shop",
      verb: "Make key",
      ...limitFields(),
    });
    if (!issued) return;
    showOnce("Your new API key", { "API key": issued.api_key });
    await keys.reload();
  }

  async function register() {
    const fields = [
      field("Name", "name", "", { required: "", maxlength: 255, hint: "Members see it when they are asked to allow the app." }),
      field("Redirect addresses", "addresses", "", {
        lines: 2,
        placeholder: "https://example.com/callback",
        hint: "One to a line. An app that never acts for a member needs none.",
      }),
      tick("It runs on a server, and must always send its secret", "needs_secret"),
      choice("Without a member, it may", "without_member", WITHOUT_MEMBER, "none"),
    ];
    const save = ({ addresses, ...rest }) => api("POST", appsPath, { ...rest, redirect_uris: addresses.match(/\S+/g) ?? [] });
    const app = await ask({ title: "Register an app", fields, verb: "Register" }, save);
    if (!app) return;
    showOnce(`Credentials of “${app.name}”`, { "Client ID": app.client_id, "Client secret": app.client_secret });
    await apps.reload();
  }

  const aboutKeys = "A key lets a program do all that an admin may, or only what you choose.";
  const aboutApps = "An app acts for each member who allows it, through OAuth.";
  const registering = mayAll() && button("Register an app", register, { icon: "plus" });
  const panels = [
    may("key_manage") && { listing: keys, node: panel("API keys", aboutKeys, keys.node, button("New key", issue, { icon: "plus" })) },
    may("key_manage") && hasPart("oauth") && { listing: apps, node: panel("Apps", aboutApps, apps.node, registering) },
    may("webhook_manage") && webhooksPanel(),
  ].filter(Boolean);
  page.node.append(titleOf("API keys and apps"), ...panels.map(({ node }) => node));
  await Promise.all(panels.map(({ listing }) => listing.reload()));
  keepLooking(page, () => Promise.all(panels.map(({ listing }) => listing.refresh())));
}
