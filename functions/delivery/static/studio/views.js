// The studio's views, in the order of its menu. `show(page)` fills `page.node`, and `showOne` does so for `page.id`.
// `api` names the part of a deployment that a view can't do without.

import { showGroup } from "./groups/group.js";
import { showGroups } from "./groups/groups.js";
import { showLibrary } from "./library/library.js";
import { showTrash } from "./library/trash.js";
import { COLLECTIONS } from "./lists/collections.js";
import { GALLERIES } from "./lists/galleries.js";
import { showList } from "./lists/list.js";
import { showShelf } from "./lists/shelf.js";
import { showBrand } from "./sales/brand.js";
import { showCodes } from "./sales/codes.js";
import { showOrder } from "./sales/order.js";
import { showOrders } from "./sales/orders.js";
import { showPrices } from "./sales/prices.js";
import { may, session } from "./session.js";
import { showActivity } from "./team/activity.js";
import { showKeys } from "./team/keys.js";
import { showMember } from "./team/member.js";
import { showMembers } from "./team/members.js";
import { showOrganisation } from "./team/organisation.js";
import { showUsage } from "./team/usage.js";

const needs = (...permissions) => () => permissions.every(may);
const readsPhotos = needs("library_read"); // All staff do, but a limited key may not.
const isPerson = () => session.me.id !== null; // An API key has no user, and so no galleries or tokens.
const listsOf = (kind) => ({ show: (page) => showShelf(page, kind), showOne: (page) => showList(page, kind) });

export const VIEWS = {
  groups: { part: "Photos", label: "Groups", icon: "folder", isOpen: readsPhotos, show: showGroups, showOne: showGroup },
  library: { part: "Photos", label: "Library", icon: "photo", isOpen: readsPhotos, show: showLibrary },
  galleries: { part: "Photos", label: "Galleries", icon: "book", api: "500px", isOpen: isPerson, ...listsOf(GALLERIES) },
  collections: { part: "Photos", label: "Collections", icon: "layers", api: "fylr", isOpen: readsPhotos, ...listsOf(COLLECTIONS) },
  trash: { part: "Photos", label: "Trash", icon: "trash", isOpen: readsPhotos, show: showTrash },
  orders: {
    part: "Selling",
    label: "Orders",
    icon: "receipt",
    api: "sales",
    isOpen: needs("order_manage"),
    show: showOrders,
    showOne: showOrder,
  },
  codes: {
    part: "Selling",
    label: "Prepaid codes",
    icon: "ticket",
    api: "sales",
    isOpen: needs("order_manage", "code_read"),
    show: showCodes,
  },
  prices: {
    part: "Selling",
    label: "Prices and checkout",
    icon: "coin",
    isOpen: needs("brand_edit", "order_manage"),
    show: showPrices,
  },
  brand: { part: "Selling", label: "Brand and watermark", icon: "drop", isOpen: needs("brand_edit"), show: showBrand },
  members: {
    part: "Team",
    label: "Members",
    icon: "people",
    isOpen: needs("member_read"),
    show: showMembers,
    showOne: showMember,
  },
  keys: {
    part: "Team",
    label: "API keys and apps",
    icon: "key",
    isOpen: () => may("key_manage") || may("webhook_manage"),
    show: showKeys,
  },
  activity: { part: "Team", label: "Audit trail", icon: "clock", isOpen: needs("audit_read"), show: showActivity },
  usage: { part: "Team", label: "Usage", icon: "chart", isOpen: needs("usage_read"), show: showUsage },
  organisation: {
    part: "Team",
    label: "Organisation",
    icon: "globe",
    isOpen: needs("organisation_edit"),
    show: showOrganisation,
  },
  account: {
    part: "Team",
    label: "Your account",
    icon: "person",
    isOpen: isPerson,
    show: (page) => showMember({ ...page, id: session.me.id }),
  },
};
