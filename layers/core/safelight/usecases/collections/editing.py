"""Making, changing and deleting collections."""

from dataclasses import field, replace
from typing import Any

from safelight.access import Caller, Permission
from safelight.access.collections import has_right, require_right
from safelight.foundation import clock, ids, jobs, once
from safelight.foundation.errors import Invalid, found
from safelight.foundation.immutable import immutable
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import TRANSACTION_ITEMS, Stale, Write, commit, retry_when_stale
from safelight.model.collection_refusals import NameTaken, RightRequired, VersionMismatch
from safelight.model.collections import (
    Collection,
    Grant,
    IndexCollection,
    Localised,
    Party,
    PartyKind,
    Right,
    localised,
)
from safelight.stores import accounts, audit, ordering
from safelight.stores import collections as store
from safelight.usecases.collections import indexing, linking, nesting, reading, validity
from safelight.usecases.collections.validity import AclPolicy

# A change of ACL rewrites a row for each old and new entry, within one transaction's 100 items.
ACL_ENTRIES = 45
# More photos than this can't be checked within a request's time.
CHECKED_INLINE = 10_000


@immutable(kw_only=True)
class Changes:
    """What is None stays as it is."""

    name: Localised | None = None
    description: Localised | str | None = None
    clear_description: bool = False
    acl: tuple[Grant, ...] | None = None
    private_acl: bool | None = None
    reference: str | None = None
    shortname: str | None = None
    """Like `reference`, it is cleared by an empty text."""
    notes: dict[str, Any] = field(default_factory=dict)
    """Added to those that the collection has."""
    moves: bool = False
    parent_id: int | None = None
    """Counts only with `moves`, and None is then the top."""
    owner: Party | None = None
    """It can't be changed, so any other than the collection's own is refused."""
    description_was_localised: bool = False
    """The caller was shown a plain or missing description as a set of languages."""

    def applied_to(self, collection: Collection) -> Collection:
        if self.owner not in (None, collection.owner):
            raise Invalid("_owner: a collection has its parent's owner, or else its maker, and keeps them")
        kept = None if self.clear_description else collection.description
        description = kept if self.description is None else self.description
        as_read = self.description_was_localised and description == localised(collection.description)
        return replace(
            collection,
            name=collection.name if self.name is None else self.name,
            description=collection.description if as_read else description,
            acl=collection.acl if self.acl is None else _tidy(self.acl),
            private_acl=collection.private_acl if self.private_acl is None else self.private_acl,
            reference=collection.reference if self.reference is None else self.reference or None,
            shortname=collection.shortname if self.shortname is None else self.shortname or None,
            notes=collection.notes | self.notes,
        )


@retry_when_stale
def create(
    caller: Caller, changes: Changes, photo_ids: tuple[int, ...] = (), policy: AclPolicy | None = None
) -> Collection:
    """The collection and its first links are one write."""
    organisation_id = caller.require(Permission.CONTENT_CREATE)
    if made := once.recall(store.collections):
        return made
    parent = nesting.parent_for(caller, changes.parent_id)
    blank = Collection(
        id=ids.new_id(),
        organisation_id=parent.organisation_id if parent else organisation_id,
        owner_id=parent.owner_id if parent else caller.user_id,
        parent_id=parent.id if parent else None,
        created_at=clock.now(),
        name={},
    )
    collection = changes.applied_to(blank)
    if collection.acl or collection.private_acl:
        require_right(caller, blank, Right.SHARE)
    if photo_ids:
        require_right(caller, blank, Right.LINK)
        linking.require_linkable(caller, photo_ids)
    if offender := validity.first_unshareable(collection, photo_ids):
        (policy or AclPolicy()).require_consent(caller, blank, offender)
    map_parallel(_require_known, (grant.to for grant in collection.acl))
    _require_free_names(collection)
    put = store.collections.put(replace(collection, invalid_acl=offender is not None))
    ordering.create_holding(
        collection.list_id,
        photo_ids,
        put,
        *store.repoint(None, collection),
        *nesting.move(collection, None, parent),
        *indexing.follow(collection.id, tuple(set(photo_ids))),
        *once.receipt(store.collections, collection),
    )
    return put.record


@retry_when_stale
def edit(
    caller: Caller, collection_id: int, version: int | None, changes: Changes, policy: AclPolicy
) -> Collection:
    before = reading.get(caller, collection_id)
    collection = changes.applied_to(before)
    changes_acl = (set(collection.acl), collection.private_acl) != (set(before.acl), before.private_acl)
    if changes_acl:
        require_right(caller, before, Right.SHARE)
    if not changes_acl or replace(collection, acl=before.acl, private_acl=before.private_acl) != before:
        require_right(caller, before, Right.EDIT)
    policy.require_rights(caller, before)
    if version != before.version + 1:
        raise VersionMismatch(before.version + 1)
    if changes_acl:
        map_parallel(_require_known, (grant.to for grant in collection.acl))
    _require_free_names(collection)

    collection, writes = _moved(caller, collection, changes)
    writes += store.repoint(before, collection)
    if changes_acl or collection.parent_id != before.parent_id:
        writes.append(audit.record(caller.actor, before.organisation_id, "collection.acl_changed", before.id))
    listed = found(ordering.find(collection.list_id), "Collection")
    if not collection.grants_read:
        invalid = False
    elif policy.in_background or listed.count > CHECKED_INLINE:
        invalid = before.invalid_acl
        writes.append(validity.check_later(collection))
    else:
        offender = validity.first_unshareable(collection, listed.ids())
        if offender and (changes_acl or not before.invalid_acl):
            policy.require_consent(caller, before, offender)
        invalid = offender is not None
        writes.append(listed.unchanged())
    if len(writes) >= TRANSACTION_ITEMS:
        raise Invalid("This changes too much at once. Send the new ACL in a request of its own")
    return store.collections.save(replace(collection, version=version, invalid_acl=invalid), *writes)


@retry_when_stale
def delete(caller: Caller, collection_id: int) -> None:
    """With all that it holds, from the bottom up: what a fault leaves is still a whole tree."""
    collection = reading.get(caller, collection_id)
    require_right(caller, collection, Right.DELETE)
    doomed = [*nesting.within(collection), collection]
    at_hand = {each.id: each for each in doomed}
    if not all(has_right(caller, each, Right.DELETE, at_hand) for each in doomed):
        raise RightRequired(Right.DELETE, on="each collection within this one")
    for each in doomed:
        # A parent's record has changed with the loss of its children.
        if fresh := store.find(each.id) if each.child_ids else each:
            if store.find_many(fresh.child_ids):
                raise Stale
            remove(fresh, audit.record(caller.actor, fresh.organisation_id, "collection.deleted", fresh.id))


def remove(collection: Collection, *also: Write) -> None:
    commit(
        store.collections.delete(collection),
        *nesting.move(collection, collection.parent_id, None),
        *store.repoint(collection, None),
        *ordering.delete(collection.list_id),
        jobs.schedule(IndexCollection(collection.id)),
        *also,
    )


def _moved(caller: Caller, collection: Collection, changes: Changes) -> tuple[Collection, list[Write]]:
    if not changes.moves or changes.parent_id == collection.parent_id:
        return collection, []
    parent = nesting.parent_for(caller, changes.parent_id)
    if parent is None and collection.parent_id is None:
        return collection, []
    require_right(caller, collection, Right.SHARE)  # It will have another parent's grants.
    if parent and parent.owner != collection.owner:
        raise Invalid("_id_parent: a collection moves only among its owner's own")
    moved = replace(collection, parent_id=parent.id if parent else None)
    return moved, nesting.move(collection, collection.parent_id, parent)


def _require_free_names(collection: Collection) -> None:
    for kind, name in collection.names.items():
        if store.find_named(collection.organisation_id, kind, name) not in (None, collection.id):
            raise NameTaken(f"{kind}: another collection of the organisation has {name!r}")


def _tidy(acl: tuple[Grant, ...]) -> tuple[Grant, ...]:
    """One entry for each party and period, with its rights in one order."""
    merged: dict[Grant, set[Right]] = {}
    for grant in acl:
        merged.setdefault(grant._replace(rights=()), set()).update(grant.rights)
    if len(merged) > ACL_ENTRIES:
        raise Invalid(f"An ACL holds at most {ACL_ENTRIES} entries, for users and groups")
    return tuple(
        grant._replace(rights=tuple(each for each in Right if each in given))
        for grant, given in merged.items()
    )


def _require_known(party: Party) -> None:
    find = accounts.find_user if party.kind is PartyKind.USER else accounts.find_organisation
    if find(party.id) is None:
        raise Invalid(f"The ACL names the {party.kind} {party.id}, which does not exist")
