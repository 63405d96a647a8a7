// Telling customers by email that their photos are ready.

import { counted } from "../../common/dom.js";
import { toast } from "../../common/toast.js";
import { field } from "../kit/controls.js";
import { ask, mistake } from "../kit/forms.js";
import { api } from "../session.js";
import { recipientsIn } from "./recipients.js";

const noAddress = (text) => mistake(`“${text}” is not an email address. Correct it or take it out. Nothing was sent`);

/** The server speaks of its list of messages, which no one here has seen. */
function reworded(error, addresses) {
  const said = error.answer?.Error ?? "";
  const [at, most] = [said.match(/^Messages\W(\d+)\W+To:/)?.[1], said.match(/^Messages: .*at most (\d+)/)?.[1]];
  if (at) return noAddress(addresses[at]);
  return most ? mistake(`Send to at most ${most} addresses at a time. Nothing was sent`) : error;
}

export async function askForAddresses({ GroupId, HasPin }) {
  if (!(await api("GET", "/v1/Payments")).Mail)
    return toast("This deployment sends no email. Use Share to copy the link", "problem");
  const addresses = field("Email addresses", "typed", "", {
    lines: 4,
    required: "",
    hint: "Paste them as you have them. Each gets an email of their own.",
  });
  const about = `They are told that their photos are ready, and given the link.${HasPin ? " The PIN is not in the email." : ""}`;
  const sent = await ask({ title: "Email the link", about, fields: [addresses], verb: "Send" }, async ({ typed }) => {
    const { addresses: found, strays } = recipientsIn(typed);
    if (!found.length) throw mistake("There is no email address in that");
    if (strays.length) throw noAddress(strays[0]);
    const Messages = found.map((To) => ({ To, Type: "group", GroupId }));
    const { Results } = await api("POST", "/v1/Email", { Messages }).catch((error) => Promise.reject(reworded(error, found)));
    const refused = found.filter((_, at) => Results[at].Error);
    if (!refused.length) return found;
    addresses.querySelector("textarea").value = refused.join("\n");
    throw mistake(`${found.length - refused.length} will be sent. Those left here will not: ${Results.find((each) => each.Error).Error}`);
  });
  if (sent) toast(`Sending ${counted(sent.length, "email")}`);
}
