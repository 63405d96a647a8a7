// One member: their details and role, their sign-in links, and the apps that they have allowed.

import { hasPart, urlOf } from "../../common/http.js";
import { toast } from "../../common/toast.js";
import { button, chip, field, menu, pair, tick } from "../kit/controls.js";
import { confirmed, formOf, submit, valuesOf } from "../kit/forms.js";
import { backTo, nothing, panel, titleOf } from "../kit/parts.js";
import { keepLooking } from "../kit/polling.js";
import { shareLink } from "../kit/share.js";
import { goTo, place } from "../place.js";
import { api, fullName, session, signOutAfter } from "../session.js";
import { onRevoking } from "./consents.js";
import { askForCredential, describeCredential, revocable, spellEnd } from "./credentials.js";
import { managesRole, roleChoice, ROLES } from "./roles.js";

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

export function shareSignIn(member, { token, expires }) {
  const lasts = expires ? `until ${spellEnd(expires)}` : "until it is revoked";
  const about = `They scan the code or open the link. Whoever has it can act in their name ${lasts}. It is shown only this once.`;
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
  const changesIn = (values) => Object.entries(values).filter(([name, value]) => value !== (member[name] ?? ""));
  let saves = 0;
  // A field that someone has changed here keeps what they typed.
  const show = (fresh) => {
    const typed = new Map(changesIn(valuesOf(details)));
    for (const name of Object.keys(valuesOf(details)))
      if (!typed.has(name) && fresh[name] !== member[name]) details.elements[name].value = fresh[name] ?? "";
    Object.assign(member, fresh);
    say();
  };
  const save = async (changes) => {
    const saved = await api("PUT", path, changes);
    saves++;
    show(saved);
    if (isMe && (member.role !== session.me.role || fullName(member) !== fullName(session.me))) return location.reload();
    toast("Saved");
  };
  const deactivate = () => {
    if (isMe) {
      const about = "You are signed out everywhere, and only another admin can let you back in. Your photos stay.";
      const leave = () => signOutAfter(() => api("PUT", path, { active: false }), "You deactivated your own account.");
      return confirmed("Deactivate your own account?", about, "Deactivate and sign out", leave);
    }
    const about = "They are signed out everywhere until you reactivate them, and their apps are shut out. Their photos stay.";
    return confirmed(`Deactivate ${fullName(member)}?`, about, "Deactivate", () => save({ active: false }).then(refreshLists));
  };
  const erase = async () => {
    if (isMe) {
      const about = "You are signed out, and your name, address, galleries and collections go for good. Your photos stay, with no author.";
      const leave = () => signOutAfter(() => api("DELETE", path), "You erased your own account.");
      return confirmed("Erase your own account?", about, "Erase and sign out", leave);
    }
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

  const manages = managesRole(member.role);
  const more = menu("More for this member", () => [
    manages &&
      (member.active ? { label: "Deactivate", run: deactivate } : { label: "Reactivate", run: () => save({ active: true }) }),
    manages && { label: "Erase", run: erase, kind: "grave" },
  ]);
  const title = titleOf("", "", more);
  // Only what was changed here is sent, so that it does not undo what a colleague changed meanwhile.
  const details = formOf([...personFields(member), manages && roleChoice(member.role)], [submit("Save")], (values) =>
    save(Object.fromEntries(changesIn(values))),
  );
  page.node.append(...(place().view === "members" ? [backTo("Members", "#/members")] : []), title);
  say();

  const appsPath = `${path}/authorisations`;
  const refreshLists = () => (manages || isMe) && Promise.all([tokens.refresh(), hasPart("oauth") && apps.refresh()]);
  let isErased = false;
  keepLooking(page, async () => {
    if (isErased) return;
    const savesBefore = saves;
    const fresh = await api("GET", path).catch((error) => (error.status === 404 ? null : Promise.reject(error)));
    isErased = !fresh;
    if (isErased) return page.node.replaceChildren(titleOf("Not found"), nothing("person", "This member has been erased"));
    if (saves === savesBefore && !page.signal.aborted) show(fresh);
    await refreshLists();
  });
  if (!manages && !isMe) return;

  const tokens = revocable(tokensPath, {
    label: "Sign-in links",
    none: "There are none.",
    consequence: async ({ id }) => {
      const { about, staying, offer } = onRevoking(id, hasPart("oauth") ? await api("GET", appsPath) : []);
      async function first({ shutOut }) {
        // Each leaves the list once it is done, so that a second try does not ask for it again.
        while (shutOut && staying.length) await api("DELETE", `${appsPath}/${staying[0].id}`).then(() => staying.shift());
      }
      return { about, fields: [staying.length > 0 && tick(offer, "shutOut")], first };
    },
    onRevoked: () => hasPart("oauth") && apps.refresh(),
    describe: describeCredential("Unnamed link"),
  });
  const apps = revocable(appsPath, {
    label: "Allowed apps",
    none: "No app has been allowed in.",
    consequence: () => ({ about: "The app is shut out until it is allowed again." }),
    describe: ({ id, name, access }) => ({ id, name, facts: ACCESS[access] }),
  });
  const panels = [
    panel("Details", "", details),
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
