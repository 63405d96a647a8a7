// Which of a member's apps are shut out when one of their sign-in links is revoked.

/** @import { Schema } from "api" */

/** @param {{name: string}[]} apps */
const namesOf = (apps) => new Intl.ListFormat("en-GB").format(apps.map(({ name }) => `“${name}”`));

/**
 * @template {Pick<Schema<"accounts.Authorisation">, "name" | "token_ids">} App
 * @param {string} tokenId
 * @param {App[]} apps
 */
export function onRevoking(tokenId, apps) {
  const ending = apps.filter(({ token_ids }) => token_ids.every((id) => id === tokenId));
  const staying = apps.filter((app) => !ending.includes(app));
  const sentences = [
    "Whatever signed in with it is signed out at once.",
    ending.length && `That shuts out ${namesOf(ending)}, allowed with this link.`,
    staying.length && `${namesOf(staying)} will go on working, allowed with another sign-in.`,
  ];
  return { about: sentences.filter(Boolean).join(" "), staying, offer: `Shut out ${namesOf(staying)} too` };
}
