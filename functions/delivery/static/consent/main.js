// Signs a member in, as the studio does, and sends their answer to an app's request.

import { byId } from "../common/dom.js";
import { call } from "../common/http.js";
import { keptSecret, whenSignedOut } from "../common/signins.js";
import { tokenIn } from "./pasted.js";

const { organisation, request } = document.body.dataset;
let secret = null;

async function enter(token) {
  const me = await call("GET", "/v1/me", { secret: token });
  if (!me.id) throw new Error("An app acts as a member, and an API key is none. Use your own sign-in link or token");
  if (me.organisation_id !== organisation) throw new Error(`That sign-in is for ${me.organisation.name}, which did not register this app`);
  secret = token;
  whenSignedOut(token, () => secret === token && location.reload());
  byId("member").textContent = `${me.first_name} ${me.last_name}`.trim();
  show("choice");
}

function show(part) {
  for (const id of ["sign-in", "choice"]) byId(id).hidden = id !== part;
  // Never Allow: a key that is still held down must not answer for the member.
  byId(part === "choice" ? "switch" : "token").focus();
}

async function answer(allow) {
  const next = await call("POST", "/v1/oauth/consent", { secret, body: { ...JSON.parse(request), allow } });
  location.assign(next.location);
}

const guarded = (action) => async (event) => {
  event?.preventDefault();
  const buttons = document.querySelectorAll(".button");
  for (const button of buttons) button.disabled = true;
  byId("problem").textContent = "";
  try {
    await action();
  } catch (error) {
    byId("problem").textContent = error.message;
    if (!secret || error.status === 401) show("sign-in");
  }
  for (const button of buttons) button.disabled = false;
};

byId("sign-in").addEventListener("submit", guarded(() => enter(tokenIn(byId("token").value))));
byId("allow").addEventListener("click", guarded(() => answer(true)));
byId("deny").addEventListener("click", guarded(() => answer(false)));
byId("switch").addEventListener("click", () => {
  secret = null;
  byId("token").value = "";
  show("sign-in");
});

const kept = keptSecret();
if (kept) guarded(() => enter(kept))();
else show("sign-in");
