// Values kept in `localStorage` or `sessionStorage`, which a browser may refuse. They then last as long as the page.

const PREFIX = "safelight.";
const refused = new Map();

export function recall(storage, key) {
  if (refused.has(storage + key)) return refused.get(storage + key);
  try {
    return JSON.parse(window[storage].getItem(PREFIX + key));
  } catch {
    return null;
  }
}

/** Null forgets. */
export function remember(storage, key, value) {
  try {
    if (value === null) window[storage].removeItem(PREFIX + key);
    else window[storage].setItem(PREFIX + key, JSON.stringify(value));
    refused.delete(storage + key);
  } catch {
    refused.set(storage + key, value);
  }
}

/** Each value in `localStorage` whose key starts so. */
export function recallEach(start) {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX + start));
    return keys.sort().map((key) => recall("localStorage", key.slice(PREFIX.length)));
  } catch {
    return [];
  }
}

/** Calls back when another tab changes a value whose key starts so. */
export function whenStored(start, listener) {
  addEventListener("storage", ({ key }) => key?.startsWith(PREFIX + start) && listener());
}
