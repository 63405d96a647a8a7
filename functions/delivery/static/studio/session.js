// Who is signed in, and calls to the API in their name.

import { byId } from "../common/dom.js";
import { call, Failure } from "../common/http.js";
import { recall, remember } from "../common/stored.js";
import { onSubmit } from "./kit/forms.js";

export const session = { secret: null, me: null };

/** Whether the role has a permission. The server decides; this only spares people controls that would refuse them. */
export const may = (permission) => session.me.permissions.includes(permission);
export const ofOrganisation = (path) => `/v1/organisations/${session.me.organisation.id}/${path}`;
export const fullName = ({ first_name, last_name }) => [first_name, last_name].filter(Boolean).join(" ");

export async function api(method, path, body, options) {
  try {
    return await call(method, path, { secret: session.secret, body, ...options });
  } catch (error) {
    if (error.status === 401) location.reload(); // The door then says that the token has ended.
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
  const kept = recall("sessionStorage", "token") ?? recall("localStorage", "token");
  if (kept && !offered) {
    try {
      return await enter(kept);
    } catch (error) {
      if (!error.mayPass) forget();
      byId("sign-in").querySelector(".problem").textContent = error.message;
    }
  }
  await askForToken(offered);
}

export function signOut() {
  forget();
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
      forget();
      remember(byId("stay").checked ? "localStorage" : "sessionStorage", "token", session.secret);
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
  Object.assign(session, { secret, me });
}

function forget() {
  for (const storage of ["sessionStorage", "localStorage"]) remember(storage, "token", null);
}
