// The organisation's staff and its app's users, and adding one.

import { counted, element } from "../../common/dom.js";
import { button, chip } from "../kit/controls.js";
import { ask } from "../kit/forms.js";
import { line, Listing, nothing, panel, titleOf } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { withQuery } from "../place.js";
import { api, fullName, may, ofOrganisation, session } from "../session.js";
import { personFields, shareSignIn } from "./member.js";
import { roleChoice, ROLES } from "./roles.js";

export async function showMembers(page) {
  async function add() {
    const question = { title: "Add a member", fields: [...personFields({}), roleChoice("photographer")], verb: "Add member" };
    const member = await ask(question, (values) => api("POST", ofOrganisation("members"), values));
    if (!member) return;
    if (member.role === "user") return users.reload(); // A sign-in link leads to the studio, which is closed to them.
    await listing.reload();
    await shareSignIn(member, await api("POST", `/v1/users/${member.id}/tokens`, { name: "First sign-in link" }));
  }

  const title = titleOf("Members", "", may("member_manage") && button("Add a member", add, { icon: "plus", kind: "primary" }));
  const read = async () => {
    const members = await api("GET", ofOrganisation("members"));
    title.say("Members", counted(members.filter(({ active }) => active).length, "active member"));
    return { items: members.sort((one, other) => other.active - one.active || fullName(one).localeCompare(fullName(other))) };
  };
  const ifEmpty = () =>
    nothing("people", "No members yet", "Add yourself first, and then your team. Each gets a link that signs them in.");
  const listing = new Listing({ label: "Members", read, itemFor, ifEmpty });
  const users = new Listing({ label: "Users", read: readUsers, itemFor, ifEmpty: () => "" });
  const usersPanel = Object.assign(panel("Users of your app", "", users.node), { hidden: true });
  async function readUsers(cursor) {
    const { users: items, next } = await api("GET", withQuery(ofOrganisation("users"), { next: cursor }));
    if (!cursor) usersPanel.hidden = !items.length && !next;
    return { items, next };
  }
  page.node.append(title, listing.node, usersPanel);
  await Promise.all([listing.reload(), may("member_manage") && users.reload()]);
  keepLooking(page, () => Promise.all([listing.refresh(), may("member_manage") && users.refresh()]));
}

function itemFor(member) {
  const isMe = member.id === session.me.id;
  const name =
    may("member_manage") || isMe ? element("a", { href: `#/members/${member.id}` }, fullName(member)) : fullName(member);
  return line(
    name,
    member.email,
    isMe && chip("You", "warm"),
    !member.active && chip("Deactivated"),
    chip(ROLES[member.role][0]),
  );
}
