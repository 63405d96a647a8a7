// Calls to Safelight's API.

const ATTEMPTS = 3;
// An account at its concurrency quota turns requests away for as long as its functions are busy.
const ATTEMPTS_WHEN_BUSY = 10;
const LONGEST_WAIT = 5000;
const BETWEEN_DOWNLOADS = 1500;

/** A deployment may have been made without an API. */
export const hasPart = (name) => document.body.dataset.parts.split(",").includes(name);

export class Failure extends Error {
  /** A status of 0 means that no answer came. */
  constructor(status, message, retryAfterSeconds = 0) {
    super(message);
    this.status = status;
    this.retryAfterSeconds = retryAfterSeconds;
  }

  /** The request was turned away before anything was done, and there will soon be room for it. */
  get isBusy() {
    return (this.status === 429 || this.status === 503) && this.retryAfterSeconds * 1000 <= LONGEST_WAIT;
  }

  get mayPass() {
    return this.status === 0 || this.isBusy || this.status >= 500;
  }
}

export const urlOf = (path) => (path.startsWith("/") ? document.body.dataset.base + path : path);

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Milliseconds to wait after so many tries. It is random, so that what failed together doesn't return together. */
export const backoff = (tried) => Math.min(LONGEST_WAIT, 200 * 2 ** tried) * (0.5 + Math.random());

/** Tries again after a failure that may pass. */
export async function persistently(attempt, mayRetry = (error) => error.mayPass) {
  for (let tried = 1; ; tried++) {
    try {
      return await attempt();
    } catch (error) {
      if (!mayRetry(error) || tried >= (error.isBusy ? ATTEMPTS_WHEN_BUSY : ATTEMPTS)) throw error;
      await pause(Math.max(backoff(tried), error.isBusy ? error.retryAfterSeconds * 1000 : 0));
    }
  }
}

/**
 * Resolves to the answer's JSON or text. `once` is for a call that must not take effect twice.
 * Calls with the same `key` take effect once between them.
 */
export function call(method, path, { secret, body, once = false, key, ifMatch } = {}) {
  const headers = {};
  if (secret) headers.Authorization = `Bearer ${secret}`;
  if (ifMatch) headers["If-Match"] = ifMatch;
  if (body) headers["Content-Type"] = "application/json";
  if (method === "POST") headers["Idempotency-Key"] = key ?? crypto.getRandomValues(new Uint32Array(4)).join("-");
  const attempt = () => send(urlOf(path), { method, headers, body: body && JSON.stringify(body) });
  return once ? persistently(attempt, (error) => error.isBusy && error.cameFromGateway) : persistently(attempt);
}

/** Downloads a file. A browser would show a busy server's refusal in place of the page, so the link is tried first. */
export async function save(path) {
  await persistently(() => send(urlOf(path), { redirect: "manual" }));
  location.assign(urlOf(path));
}

/** One who may not have a clip's original, which can name its place, is given its poster under that name. */
export const fileOfClip = (original, mp4) => (original?.includes("/files/") ? original : mp4);

/** The MP4 is served to be played, so a link has to ask for it as a download. */
export async function saveClip(path, name) {
  if (path.includes("/files/")) return save(path);
  Object.assign(document.createElement("a"), { href: urlOf(path), download: `${name.replace(/\.\w{2,4}$/, "")}.mp4` }).click();
}

/** A download that has not begun yet is cancelled by the next, so they are spaced out. */
export async function saveAfterAnother(path) {
  await pause(BETWEEN_DOWNLOADS);
  await save(path);
}

async function send(url, request) {
  let response, answer;
  try {
    response = await fetch(url, request);
    answer = await (response.headers.get("Content-Type")?.includes("json") ? response.json() : response.text());
  } catch {
    throw new Failure(0, "The server could not be reached. Check your connection");
  }
  if (response.ok || response.type === "opaqueredirect") return answer;
  const reason = answer.Error ?? answer.error?.message ?? answer.detail;
  const wait = Number(response.headers.get("Retry-After")) || 0;
  const failure = new Failure(response.status, reason ?? `The server answered with status ${response.status}`, wait);
  throw Object.assign(failure, { answer, cameFromGateway: reason === undefined });
}
