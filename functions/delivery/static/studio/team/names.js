// The names behind the ids that the audit trail and an order's history hold.

import { api, fullName, may, ofOrganisation, session } from "../session.js";

const OTHERS = { operator: "The operator", pass: "A buyer", public: "A customer", system: "Safelight" };

/** Resolves to `nameOf(kind, id, via)`. It knows as much as the role may read. */
export async function actorNames() {
  const listed = (permission, path) => (may(permission) ? api("GET", ofOrganisation(path)) : []);
  const [members, keys, { users = [], next }] = await Promise.all([
    listed("member_read", "members"),
    listed("key_manage", "api-keys"),
    listed("member_manage", "users?limit=1000"),
  ]);
  const knowsAll = may("member_manage") && !next;
  const unknown = knowsAll ? "A former member" : may("member_read") ? "A former member or a user" : "A member";
  const names = new Map([
    ...[session.me, ...members, ...users].map((member) => [member.id, fullName(member)]),
    ...keys.map(({ id, name }) => [id, name && `The API key “${name}”`]),
  ]);
  return (kind, id, via) => {
    if (kind === "app") return via ? `The app “${via}”` : "An app";
    if (kind === "key") return via ? `The API key “${via}”` : names.get(id) || "An API key";
    return OTHERS[kind] ?? (names.get(id) || unknown) + (via ? `, through the app “${via}”,` : "");
  };
}
