// Who is signed in, and calls to the API in their name.

import { byId } from "../common/dom.js";
import { call, Failure } from "../common/http.js";
import { forgetSecret, keepSecret, keptSecret, signOutOfEveryTab, whenSignedOut } from "../common/signins.js";
import { recall, remember } from "../common/stored.js";
import { explain } from "./kit/field_errors.js";
import { onSubmit } from "./kit/forms.js";

export const session = { secret: null, me: null, hasEnded: false };
let isEnding = false;

/** Whether the role has a permission. The server decides; this only spares people controls that would refuse them. */
export const may = (permission) => session.me.permissions.includes(permission);
export const ofOrganisation = (path) => `/v1/organisations/${session.me.organisation.id}/${path}`;
export const fullName = ({ first_name, last_name }) => [first_name, last_name].filter(Boolean).join(" ");

export async function api(method, path, body, options) {
  try {
    return await call(method, path, { secret: session.secret, body, ...options });
  } catch (error) {
    if (error.status === 401 && !isEnding) location.reload(); // The door then says that the token has ended.
    // A toast has no labels to go by. A form has, and starts again from the original.
    Object.assign(error, { original: error.message, message: explain(error.message).text });
    throw error;
  }
}

/** Reads the brands afresh, as a colleague may have changed them. A role that may not read them has none. */
export async function brands() {
  return may("brand_read") ? (await api("GET", "/v1/Brand")).Brands : [];
}

/** Resolves once someone is signed in. */
export async function signIn() {
  // A link only fills the form in, so that no one can be led into another's studio unawares.
  const offered = location.hash.match(/^#token=([\w.-]+)/)?.[1];
  if (offered) history.replaceState(null, "", location.pathname);
  const kept = keptSecret();
  const farewell = recall("sessionStorage", "farewell");
  remember("sessionStorage", "farewell", null);
  if (farewell) byId("greeting").textContent = farewell;
  if (kept && !offered) {
    try {
      return await enter(kept);
    } catch (error) {
      if (!error.mayPass) forgetSecret();
      byId("sign-in").querySelector(".problem").textContent = error.message;
    }
  }
  await askForToken(offered);
}

/** In every tab of this browser. The door then says `farewell`. */
export function signOut(farewell = null) {
  signOutOfEveryTab(session.secret);
  leave(farewell);
}

/** For a `change` that ends the credential in use. */
export async function signOutAfter(change, farewell) {
  isEnding = true;
  try {
    await change();
  } catch (error) {
    // If its answer was lost, the second try finds the credential gone.
    isEnding = error.status === 401;
    if (!isEnding) throw error;
  }
  signOut(farewell);
  await new Promise(() => {}); // Nothing more can be asked of the server while the page reloads.
}

function leave(farewell) {
  if (session.hasEnded) return;
  session.hasEnded = isEnding = true;
  remember("sessionStorage", "token", null);
  remember("sessionStorage", "farewell", farewell);
  history.replaceState(null, "", location.pathname);
  location.reload();
}

function askForToken(offered) {
  byId("door").hidden = false;
  byId("token").value = offered ?? "";
  if (offered) greet(offered);
  byId(offered ? "sign-in-submit" : "token").focus();
  return new Promise((resolve) => {
    onSubmit(byId("sign-in"), async () => {
      await enter(tokenIn(byId("token").value));
      keepSecret(session.secret, byId("stay").checked);
      byId("door").remove();
      resolve();
    });
  });
}

/** Says whose studio a link opens. If it opens none, signing in says why. */
async function greet(secret) {
  const me = await call("GET", "/v1/me", { secret }).catch(() => null);
  const greeting = byId("greeting");
  if (me && me.role !== "user" && greeting)
    greeting.textContent = `This link signs you in to ${me.organisation.name}, as ${fullName(me) || "an API key"}.`;
}

/** Finds our own token, or Cognito's, as it is pasted: in quotes, or after `Bearer` or `TOKEN=`. */
function tokenIn(text) {
  const token = text.match(/sl_[a-z]+_\w+|eyJ[\w.-]+/)?.[0];
  if (!token) throw new Failure(401, "That is not a token. One starts with sl_token_ or sl_key_");
  return token;
}

async function enter(secret) {
  const me = await call("GET", "/v1/me", { secret });
  if (me.role === "user")
    throw new Failure(403, `The studio is for the staff of ${me.organisation.name}. Your photos are in their app.`);
  me.credential ??= { id: null, expires: null, limited: false, manages_roles: [] }; // An app's token has none.
  Object.assign(session, { secret, me });
  whenSignedOut(secret, () => leave("You signed out in another tab. Anything that this one was uploading has stopped."));
}
