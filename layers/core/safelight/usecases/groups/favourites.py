"""Favourites: a customer's choice of photos, sent to the photographer for an album or for retouching."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace

from safelight.access import Caller, Viewer
from safelight.foundation import clock, ids, limits
from safelight.foundation.errors import Invalid, found
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import retry_when_stale
from safelight.model.favourites import Favourites
from safelight.model.groups import Group
from safelight.model.photos import Photo
from safelight.stores import audit
from safelight.stores import favourites as store
from safelight.stores import photos as photo_store
from safelight.usecases.groups import reading

# A full group still takes lists, or a flood would close it for good. Their expiry bounds what is stored.
UNOPENED_SECONDS = 90 * clock.DAY


@immutable
class Sender:
    name: str
    email: str
    key: str
    """A secret of the sender's own choosing. A later list with the same one replaces the earlier."""
    address: str


@retry_when_stale
def send(caller: Caller, reference: str, sender: Sender, photo_ids: Sequence[int], note: str) -> Favourites:
    """Photos that have gone since they were chosen are left out, and the answer counts the rest."""
    group = reading.get_open(caller, reference)
    photos = _seen(caller, group, list(dict.fromkeys(photo_ids)))
    if not photos:
        raise Invalid("PhotoIds: none of these photos is in the group")
    list_id = hashlib.sha256(f"{group.id}{sender.key}".encode(errors="replace")).hexdigest()[:20]
    earlier = store.find(group.id, list_id)
    if earlier and not earlier.has_expired:
        expires_at, counted = earlier.expires_at, []
    else:
        # Taken before the lists are counted, so that a list which comes in between makes this stale.
        counted = [store.new_lists.take(group.id, sender.address, list_id)]
        is_full = store.count(group.id) >= limits.FAVOURITES_IN_GROUP
        expires_at = clock.now() + UNOPENED_SECONDS if is_full else None
    return store.save(
        earlier,
        Favourites(
            revision=earlier.revision if earlier else "",
            id=list_id,
            group_id=group.id,
            name=sender.name,
            email=sender.email,
            note=note,
            photo_ids=tuple(photo.id for photo in photos),
            sent_at=clock.now(),
            expires_at=expires_at,
        ),
        *counted,
    )


def list_all(caller: Caller, group_id: str) -> list[Favourites]:
    group = reading.get_to_edit(caller, group_id)
    standing = (sent for sent in store.all_of(group.id) if not sent.has_expired)
    return sorted(standing, key=lambda sent: -sent.sent_at)


@retry_when_stale
def get(caller: Caller, group_id: str, list_id: str) -> tuple[Favourites, list[Photo]]:
    group = reading.get_to_edit(caller, group_id)
    sent = _find(group, list_id)
    if sent.expires_at:
        sent = store.save(sent, replace(sent, expires_at=None))
    return sent, _seen(caller, group, sent.photo_ids)


@retry_when_stale
def delete(caller: Caller, group_id: str, list_id: str) -> None:
    group = reading.get_to_edit(caller, group_id)
    noted = audit.record(caller.actor, group.organisation_id, "favourites.deleted", group.id)
    store.delete(_find(group, list_id), noted)


def _find(group: Group, list_id: str) -> Favourites:
    is_an_id = list_id.isascii() and list_id.isalnum() and len(list_id) <= 2 * ids.TOKEN_LENGTH
    sent = store.find(group.id, list_id) if is_an_id else None
    return found(None if sent and sent.has_expired else sent, "Favourites")


def _seen(caller: Caller, group: Group, photo_ids: Sequence[int]) -> list[Photo]:
    viewer = Viewer(caller)
    photos = photo_store.find_many(photo_ids)
    return [photo for photo in photos if photo.group_id == group.id and viewer.view_in_group(photo)]
