// Imports from S3: the estimate that comes first, each import's progress, and what it left out.

/** @import { Schema } from "api" */

import { element } from "../../common/dom.js";
import { moment } from "../calendar.js";
import { button, chip, choice, field, muted } from "../kit/controls.js";
import { ask, confirmed } from "../kit/forms.js";
import { dotted, Listing, line } from "../kit/parts.js";
import { showListing } from "../kit/sheets.js";
import { withQuery } from "../place.js";
import { api, fullName, may, ofOrganisation, session } from "../session.js";
import { progressOf, spellEstimate, stateOf } from "./import_words.js";

/** @typedef {Schema<"v2.Import">} Import */

/** @type {Record<Import["albums"], string>} */
const ALBUMS = {
  takeout: "Only those of a Google Takeout",
  folders: "One for each folder",
  none: "None",
};
/** @type {Record<Import["visibility"], string>} */
const AUDIENCES = { private: "Only their author and admins", organisation: "The team", public: "Everyone" };
const GROUPS_OFFERED = 100;

/** Null where the deployment has no imports, or this caller may not see them. */
export function importsButton() {
  const isOffered = "takesImports" in document.body.dataset && may("import_manage");
  return isOffered ? button("Imports", showImports, { icon: "download" }) : null;
}

async function showImports() {
  const listing = new Listing({
    label: "Imports",
    read: readImports,
    itemFor: (/** @type {Listed} */ listed) => lineFor(listed, () => listing.refresh()),
    ifEmpty: () => muted("There have been no imports lately."),
  });
  const estimate = async () => (await askForEstimate()) && listing.refresh();
  await showListing({
    title: "Imports from S3",
    about: "An import goes on when you close this, or the studio.",
    listing,
    tools: [may("photo_upload") && button("New import", estimate, { icon: "plus", kind: "primary" })],
  });
}

/** @typedef {Import & {wasStarted: boolean}} Listed An estimate `wasStarted` if an import of its source followed. */

/** @param {string | null} cursor */
async function readImports(cursor) {
  /** @type {Schema<"v2.Imports">} */
  const { items, next } = await api("GET", withQuery("/v2/imports", { cursor }));
  const listed = items.map((each, at) => ({
    ...each,
    wasStarted: items.slice(0, at).some((newer) => !newer.dry_run && newer.source === each.source),
  }));
  return { items: listed, next };
}

async function askForEstimate() {
  const [authors, groups] = await Promise.all([authorOptions(), groupOptions()]);
  const fields = [
    field("Folder in S3", "source", "", {
      required: "",
      placeholder: "s3://old-photos/2019",
      autocapitalize: "off",
      hint: "Whoever runs this deployment must have opened it to your organisation.",
    }),
    choice("Albums", "albums", Object.entries(ALBUMS)),
    authors.length > 1 && choice("Author", "author", authors),
    groups.length > 1 && choice("Put on sale in", "group", groups),
    choice("Who sees the photos", "visibility", [
      ["", "Their author, or the team if on sale"],
      ...Object.entries(AUDIENCES),
    ]),
  ];
  const about = "The files are counted and priced first. Nothing is imported until you say so.";
  return ask({ title: "New import", about, fields, verb: "Estimate" }, (/** @type {object} */ values) => {
    const given = Object.entries(values).filter(([, value]) => value);
    return api("POST", "/v2/imports", { ...Object.fromEntries(given), dry_run: true });
  });
}

async function authorOptions() {
  /** @type {Schema<"accounts.Member">[]} */
  const members = may("member_read") && may("photo_edit_any") ? await api("GET", ofOrganisation("members")) : [];
  const others = members.filter(({ id, active }) => active && id !== session.me.id);
  return [["", fullName(session.me) || "The organisation"], ...others.map((each) => [each.id, fullName(each)])];
}

async function groupOptions() {
  /** @type {{Groups: {GroupId: string, Name: string, WhenUnix: number}[]}} */
  const { Groups } = await api("GET", withQuery("/v1/Group/Search", { Limit: GROUPS_OFFERED }));
  return [["", "No group"], ...Groups.map((each) => [each.GroupId, dotted(each.Name, moment(each.WhenUnix))])];
}

/**
 * @param {Listed} job
 * @param {() => Promise<void>} refresh
 */
function lineFor(job, refresh) {
  const path = `/v2/imports/${job.id}`;
  const send = (/** @type {string} */ verb) => () => api("POST", `${path}/${verb}`).then(refresh);
  const isDone = job.state === "done";
  const mayStart = job.dry_run && isDone && !job.wasStarted && may("photo_upload");
  const mayResume = (job.state === "paused" || job.state === "failed") && may("photo_upload");
  const node = line(
    job.source,
    dotted(moment(Date.parse(job.created_at) / 1000), progressOf(job), job.dry_run && isDone && spellEstimate(job)),
    chip(stateOf(job), job.state === "failed" ? "warm" : isDone && !job.dry_run ? "good" : ""),
    job.counts.left_out > 0 && button("Left out", () => showLeftOut(job)),
    mayStart && button("Start import", async () => (await start(job)) && refresh(), { kind: "primary" }),
    job.state === "running" && button("Pause", send("pause")),
    mayResume && button("Resume", send("resume")),
    !isDone && button("Cancel import", async () => (await cancel(job)) && refresh()),
  );
  node.firstChild.append(job.failure ? element("p", { class: "problem" }, job.failure) : "", barFor(job));
  return node;
}

/** @param {Import} job */
function barFor({ state, phase, counts }) {
  if (state === "done" || phase === "counting") return "";
  const value = counts.added + counts.already_there + counts.sidecars + counts.left_out;
  return element("progress", { max: counts.files || 1, value, "aria-label": "Files dealt with" });
}

/** @param {Import} estimate */
function start(estimate) {
  const { source, albums, author, group, visibility } = estimate;
  const about = `${progressOf(estimate)}. ${spellEstimate(estimate)}, at AWS’s list prices. Who sees the photos: ${AUDIENCES[visibility].toLowerCase()}.`;
  return ask({ title: `Import ${source}?`, about, verb: "Import" }, () =>
    api("POST", "/v2/imports", { source, albums, author, group, visibility }),
  );
}

/** @param {Import} job */
function cancel({ id, source }) {
  const about = "It stops for good, and its list of what was left out goes. The photos that have come stay.";
  return confirmed(`Cancel the import of ${source}?`, about, "Stop for good", () => api("DELETE", `/v2/imports/${id}`));
}

/** @param {Import} job */
function showLeftOut({ id, source }) {
  const listing = new Listing({
    label: "Files that were left out",
    read: (/** @type {string | null} */ cursor) => api("GET", withQuery(`/v2/imports/${id}/left-out`, { cursor })),
    itemFor: (/** @type {Schema<"v2.LeftOutFile">} */ { key, reason }) => line(key, reason),
    ifEmpty: () => muted("Nothing was left out."),
  });
  return showListing({ title: "Left out", about: source, listing });
}
