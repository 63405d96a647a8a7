"""Who has which rights on a collection."""

from collections.abc import Iterator, Mapping

from safelight.access.caller import Caller
from safelight.access.lists import acts_as_owner, reads_as_owner
from safelight.model.collection_refusals import RightRequired
from safelight.model.collections import Collection, Grant, Party, PartyKind, Right
from safelight.stores import collections as store

AtHand = Mapping[int, Collection] | None


def parties_of(caller: Caller) -> set[Party]:
    """The names under which an ACL can reach the caller."""
    named = ((PartyKind.USER, caller.user_id), (PartyKind.ORGANISATION, caller.staff_of))
    return {Party(kind, party_id) for kind, party_id in named if party_id is not None}


def rights_on(caller: Caller, collection: Collection, at_hand: AtHand = None) -> set[Right]:
    """`at_hand` saves reading a parent again for each of its children."""
    if acts_as_owner(caller, collection.organisation_id, collection.owner_id):
        return set(Right)
    if reads_as_owner(caller, collection.organisation_id, collection.owner_id):
        return {Right.OPEN, Right.SEE_PHOTOS}
    parties = parties_of(caller)
    grants = (grant for grant in _grants_on(collection, at_hand) if grant.to in parties and grant.is_in_force)
    rights = {right for grant in grants for right in grant.rights}
    if caller.limit is not None:  # A grant to the organisation lets a limited key look, and no more.
        rights = {Right.OPEN if each in (Right.EDIT, Right.DELETE) else each for each in rights}
        rights &= {Right.OPEN, Right.SEE_PHOTOS}
    if Right.DELETE in rights:
        rights.add(Right.EDIT)
    if Right.EDIT in rights:
        rights.add(Right.OPEN)
    return rights - {Right.SEE_PHOTOS} if collection.invalid_acl else rights


def has_right(caller: Caller, collection: Collection, right: Right, at_hand: AtHand = None) -> bool:
    return right in rights_on(caller, collection, at_hand)


def require_right(caller: Caller, collection: Collection, right: Right) -> None:
    if not has_right(caller, collection, right):
        raise RightRequired(right)


def _grants_on(collection: Collection, at_hand: AtHand) -> Iterator[Grant]:
    """Its own, and its ancestors'. Past a private ACL, only those that are sticky."""
    only_sticky = False
    for each in store.lineage(collection, at_hand):
        yield from (grant for grant in each.acl if grant.sticky or not only_sticky)
        only_sticky = only_sticky or each.private_acl
