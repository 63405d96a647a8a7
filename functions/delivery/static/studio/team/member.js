// One member: their details and role, their sign-in links, and the apps that they have allowed.

import { hasPart, urlOf } from "../../common/http.js";
import { toast } from "../../common/toast.js";
import { button, chip, field, menu, pair } from "../kit/controls.js";
import { confirmed, formOf, submit } from "../kit/forms.js";
import { backTo, panel, titleOf } from "../kit/parts.js";
import { shareLink } from "../kit/share.js";
import { goTo, place } from "../place.js";
import { api, fullName, may, session } from "../session.js";
import { askForCredential, describeCredential, revocable } from "./credentials.js";
import { roleChoice, ROLES } from "./roles.js";

const ACCESS = { profile: "knows who they are", read: "can read", write: "can read and change" };

export const personFields = ({ first_name, last_name, email }) => [
  pair(
    field("First name", "first_name", first_name, { required: "", maxlength: 255 }),
    field("Last name", "last_name", last_name, { maxlength: 255 }),
  ),
  field("Email address", "email", email ?? "", {
    inputmode: "email",
    autocapitalize: "off",
    maxlength: 255,
    ...(email === null ? {} : { required: "" }), // Someone who joined through an issuer may have none.
  }),
];

export function shareSignIn(member, { token }) {
  const about = "They scan the code or open the link. Whoever has it can act in their name, and it is shown only this once.";
  const link = urlOf(`/studio#token=${token}`);
  return shareLink({
    title: `Sign-in link for ${fullName(member)}`,
    about,
    link,
    codePath: "/studio/qr.svg",
    secret: token,
    opens: false,
  });
}

export async function showMember(page) {
  const path = `/v1/users/${page.id}`;
  const tokensPath = `${path}/tokens`;
  const member = await api("GET", path);
  const isMe = member.id === session.me.id;
  const say = () => title.say(fullName(member), ROLES[member.role][0], !member.active && chip("Deactivated"));
  const save = async (changes) => {
    Object.assign(member, await api("PUT", path, changes));
    if (isMe && (member.role !== session.me.role || fullName(member) !== fullName(session.me))) return location.reload();
    say();
    toast("Saved");
  };
  const deactivate = () => {
    const about = "They are signed out everywhere until you reactivate them. Their photos stay.";
    return confirmed(`Deactivate ${fullName(member)}?`, about, "Deactivate", () => save({ active: false }));
  };
  const erase = async () => {
    const photos = member.role === "user" ? "So do all their photos, even sold ones." : "Their photos stay, with no author.";
    const about = `Their name, address, galleries and collections go for good. ${photos} To only shut them out, deactivate them.`;
    if (await confirmed(`Erase ${fullName(member)}?`, about, "Erase for good", () => api("DELETE", path))) goTo("#/members");
  };
  const issue = async () => {
    if (member.role === "user") return toast("A link leads to the studio, and a user signs in through your app");
    const issued = await askForCredential(tokensPath, {
      title: "New sign-in link",
      label: "For",
      placeholder: "Phone",
      verb: "Make link",
    });
    if (issued) await Promise.all([tokens.reload(), shareSignIn(member, issued)]);
  };

  const manages = may("member_manage");
  const more = menu("More for this member", () => [
    manages &&
      (member.active ? { label: "Deactivate", run: deactivate } : { label: "Reactivate", run: () => save({ active: true }) }),
    manages && { label: "Erase", run: erase, kind: "grave" },
  ]);
  const title = titleOf("", "", more);
  page.node.append(...(place().view === "members" ? [backTo("Members", "#/members")] : []), title);
  say();
  if (!manages && !isMe) return;

  const tokens = revocable(tokensPath, {
    label: "Sign-in links",
    none: "There are none.",
    consequence: "Whatever signed in with it is signed out at once.",
    describe: describeCredential("Unnamed link"),
  });
  const apps = revocable(`${path}/authorisations`, {
    label: "Allowed apps",
    none: "No app has been allowed in.",
    consequence: "The app is shut out until it is allowed again.",
    describe: ({ id, name, access }) => ({ id, name, facts: ACCESS[access] }),
  });
  const panels = [
    panel("Details", "", formOf([...personFields(member), manages && roleChoice(member.role)], [submit("Save")], save)),
    panel(
      "Sign-in links",
      "Make one for each device, so that a lost one can be revoked alone.",
      tokens.node,
      button("New link", issue, { icon: "qr" }),
    ),
    ...(hasPart("oauth") ? [panel("Allowed apps", "", apps.node)] : []),
  ];
  page.node.append(...panels);
  await Promise.all([tokens.reload(), hasPart("oauth") && apps.reload()]);
}
