// What this visit is to, from the page and its address.

const { token, group, checkout, outline, closed, brand } = document.body.dataset;
// A link pasted from a message may have gained a full stop or a bracket.
const inAddress = (name) => location.hash.match(new RegExp(`\\b${name}=([\\w-]+)`))?.[1] ?? null;

export const visit = {
  token,
  brand,
  groupId: group || null, // A shared gallery has none.
  checkoutUrl: checkout || null,
  outline: JSON.parse(outline), // Null behind a Pin.
  isClosed: closed !== undefined, // Its group is deleted, and only what was bought there is left.
  pass: inAddress("pass"),
  code: inAddress("code"),
  hasCancelled: inAddress("cancelled") !== null,
  bearer: null, // A pass or a Pin's key, once one is known to work.
  pinKey: null,
};
