// The way past a group's Pin. The key that it is traded for is kept, so it is asked for once.

import { byId } from "../common/dom.js";
import { recall, remember } from "../common/stored.js";
import { offerLostLinkIfMailed } from "./orders.js";
import { onSubmit } from "./sheets.js";
import { fetchOutline, post } from "./server.js";
import { visit } from "./visit.js";
import { t } from "./words.js";

const KEY = `key.${visit.token}`;

/** Resolves to the page's outline, once there is a key that opens it. */
export async function passGate() {
  const kept = recall("localStorage", KEY);
  try {
    if (kept) return await enter(kept);
  } catch (error) {
    if (error.status !== 401) throw error;
  }
  byId("gate").hidden = false;
  offerLostLinkIfMailed();
  byId("pin").focus({ preventScroll: true });
  return new Promise((resolve) => {
    const tryPin = async () => {
      const { Key } = await post(`/v1/Group/${visit.token}/Unlock`, { Pin: byId("pin").value });
      remember("localStorage", KEY, Key);
      const outline = await enter(Key);
      byId("gate").hidden = true;
      resolve(outline);
    };
    onSubmit(byId("gate"), tryPin, (error) => {
      byId("pin").select();
      if (error.status === 403) return t("pin_wrong");
      return error.status === 429 && !error.mayPass && t("pin_wait", { count: Math.ceil(error.retryAfterSeconds / 60) });
    });
  });
}

async function enter(key) {
  const outline = await fetchOutline(key);
  visit.bearer = visit.pinKey = key;
  return outline;
}
