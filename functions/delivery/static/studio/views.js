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

const needs = (permission) => () => may(permission);
const isPerson = () => session.me.id !== null; // An API key has no user, and so no galleries or tokens.
const listsOf = (kind) => ({ show: (page) => showShelf(page, kind), showOne: (page) => showList(page, kind) });

export const VIEWS = {
  groups: { part: "Photos", label: "Groups", icon: "folder", show: showGroups, showOne: showGroup },
  library: { part: "Photos", label: "Library", icon: "photo", api: "hail", show: showLibrary },
  galleries: { part: "Photos", label: "Galleries", icon: "book", api: "500px", isOpen: isPerson, ...listsOf(GALLERIES) },
  collections: { part: "Photos", label: "Collections", icon: "layers", api: "fylr", ...listsOf(COLLECTIONS) },
  trash: { part: "Photos", label: "Trash", icon: "trash", api: "hail", show: showTrash },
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
    isOpen: needs("order_manage"),
    show: showCodes,
  },
  prices: { part: "Selling", label: "Prices and checkout", icon: "coin", isOpen: needs("brand_edit"), show: showPrices },
  brand: { part: "Selling", label: "Brand and watermark", icon: "drop", isOpen: needs("brand_edit"), show: showBrand },
  members: {
    part: "Team",
    label: "Members",
    icon: "people",
    isOpen: needs("member_read"),
    show: showMembers,
    showOne: showMember,
  },
  keys: { part: "Team", label: "API keys and apps", icon: "key", isOpen: needs("key_manage"), show: showKeys },
  activity: { part: "Team", label: "Audit trail", icon: "clock", isOpen: needs("audit_read"), show: showActivity },
  usage: { part: "Team", label: "Usage", icon: "chart", isOpen: needs("usage_read"), show: showUsage },
  organisation: {
    part: "Team",
    label: "Organisation",
    icon: "globe",
    isOpen: () => session.me.role === "admin",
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
