// The page's calls, and their failures in the page's language.

import { call } from "../common/http.js";
import { toast } from "../common/toast.js";
import { visit } from "./visit.js";
import { hasWords, language, t } from "./words.js";

const NAMED_AT_ONCE = 100;
const LARGEST_BATCH = 500;

export const post = (path, body, options) => call("POST", path, { secret: visit.bearer, body, ...options });

export const fetchOutline = (secret = visit.bearer) => call("GET", `/g/${visit.token}/outline`, { secret });

export const fetchOffer = () => call("GET", `/v1/Purchase/Offer?GroupId=${visit.groupId}`);

export async function fetchPhotos(query, secret = visit.bearer) {
  const batch = await call("GET", `/g/${visit.token}/photos?${new URLSearchParams(query)}`, { secret });
  for (const photo of batch.photos) photo.name ||= t("photo");
  return batch;
}

export async function fetchAll(query, secret) {
  const photos = [];
  for (let after = ""; after !== null; ) {
    const batch = await fetchPhotos({ ...query, after, limit: LARGEST_BATCH }, secret);
    photos.push(...batch.photos);
    after = batch.next;
  }
  return photos;
}

/** Those of the photos that are still on the page. */
export async function fetchNamed(ids) {
  const photos = [];
  for (let at = 0; at < ids.length; at += NAMED_AT_ONCE) {
    photos.push(...(await fetchPhotos({ ids: ids.slice(at, at + NAMED_AT_ONCE) })).photos);
  }
  return photos;
}

/** A `Reason` is a key of the catalogue. Other messages are English, so they follow a sentence that the reader is sure to understand. */
export function explain(error) {
  if (error.status === 0) return t("offline");
  if (error.mayPass) return t("busy");
  if (hasWords(error.answer?.Reason)) return t(error.answer.Reason);
  return language === "en" || error.status === undefined ? error.message : `${t("failed")} (${error.message})`;
}

/** Wraps a listener, so that its failure is shown. */
export const explaining = (action) => async (...values) => {
  try {
    await action(...values);
  } catch (error) {
    toast(explain(error), "problem");
    if (error.status === undefined) throw error;
  }
};

export const randomKey = () => crypto.getRandomValues(new Uint32Array(5)).join("-");
