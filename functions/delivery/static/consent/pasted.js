// Finds the token in what a member pastes: a sign-in link or a bare token, with whatever came along.

// Mail breaks a long line anywhere, and a reply puts `>` before each piece.
const BREAKS = /[\s\u00ad\u200b-\u200d]+(>[\s>]*)?/g;
// A link that a mail scanner has wrapped in its own is percent-encoded.
const UP_TO_TOKEN = /^.*?(#|%23)token(=|%3D)/i;
// Ours has a fixed length, so words after it are left out. The other is a JSON Web Token.
const TOKEN = /sl_[a-z]+_[0-9a-f]{40}|e[wy][\w-]{10,}\.[\w-]+\.[\w-]+/;

/** @param {string} text */
export function tokenIn(text) {
  const token = text.replace(BREAKS, "").replace(UP_TO_TOKEN, "").match(TOKEN)?.[0];
  if (!token) throw new Error("That is not a whole sign-in link or token. Copy all of it, and paste it again");
  return token;
}
