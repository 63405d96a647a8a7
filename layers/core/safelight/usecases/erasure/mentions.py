"""Takes an erased user out of what stays with the organisation.

An article keeps its author's bare id: without one it would show photos on the organisation's word.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from safelight.foundation import jobs
from safelight.foundation.storage import Write, commit, retry_when_stale
from safelight.model.audit import Actor, AuditEntry
from safelight.model.community import Place
from safelight.model.erasure import ErasedName, Erasure, Match
from safelight.model.groups import Group
from safelight.model.handling import Erased
from safelight.model.library import Tag
from safelight.model.orders import Order
from safelight.model.photo_jobs import DiscardFiles, RedrawPhoto
from safelight.model.photos import BLANKS, FIELDS, Photo, Status
from safelight.stores import audit, community, groups, jpegs, library, orders, photos, place_changes
from safelight.usecases.photos import erased_names


@retry_when_stale
def forget_in_photo(seen: Photo, erasure: Erasure) -> None:
    before = photos.find(seen.id)
    if before is None:
        return
    names = _names_to_seek(erasure, before.author_id)
    photo = erased_names.out_of_photo(names, _without_user(before, erasure.subject_id))
    if not (photo.status is Status.READY and photo.is_fully_described):  # Its file has yet to be read.
        photo = replace(photo, erased_names=tuple(dict.fromkeys((*photo.erased_names, *names))))
    writes = _outdated_files(photo) if photo.rights != before.rights else []
    for exif in photos.find_exif([photo.id]).values():
        tags = erased_names.out_of_exif(names, exif.tags)
        writes += [photos.put_exif(replace(exif, tags=tags))] if tags != exif.tags else []
    if writes or photo != before:
        photos.save(before, photo, *writes)


def _without_user(photo: Photo, user_id: int) -> Photo:
    changes: dict[str, Any] = {}
    for field, how in FIELDS.items():
        if how.erased is Erased.IF_AUTHOR and photo.author_id == user_id:
            changes[field] = BLANKS[field]
        elif how.erased is Erased.THEIR_ID:
            changes[field] = tuple(each for each in getattr(photo, field) if each != user_id)
    return replace(photo, **changes)


def _outdated_files(photo: Photo) -> list[Write]:
    """The jobs that end the files which were drawn with its rights. Variants go with their renditions."""
    writes: list[Write] = []
    if photo.is_wrongly_credited and photo.is_live:
        writes.append(jobs.schedule(RedrawPhoto(photo.id)))
    if photo.original and jpegs.is_needed(photo):
        writes.append(jobs.schedule(DiscardFiles(photo.id, (jpegs.key_for(photo.original.key),))))
    return writes


@retry_when_stale
def forget_in_group(seen: Group, erasure: Erasure) -> None:
    group = groups.find(seen.id)
    if group and group.author_id == erasure.subject_id:
        groups.groups.save(replace(group, author_id=None))


@retry_when_stale
def forget_in_place(seen: Place, erasure: Erasure) -> None:
    if place := community.find_place(seen.id):
        owner_id = None if place.owner_id == erasure.subject_id else place.owner_id
        approved_ids = tuple(each for each in place.approved_ids if each != erasure.subject_id)
        place_changes.save_place(replace(place, owner_id=owner_id, approved_ids=approved_ids))


@retry_when_stale
def forget_in_tag(seen: Tag, erasure: Erasure) -> None:
    tag = library.find_tag(seen.id)
    if tag and tag.author_id == erasure.subject_id:
        library.save_tag(replace(tag, author_id=None), tag)


def forget_in_entry(entry: AuditEntry, erasure: Erasure) -> None:
    """A key or an app may have been named after them."""
    is_named = erased_names.is_credited(_names_to_seek(erasure), entry.subject_name)
    cleaned = replace(
        entry, actor=_unnamed(entry.actor, erasure), subject_name=None if is_named else entry.subject_name
    )
    if cleaned != entry:
        commit(audit.entries.overwrite(cleaned))


@retry_when_stale
def forget_in_order(seen: Order, erasure: Erasure) -> None:
    is_named = any(change.by != _unnamed(change.by, erasure) for change in seen.history)
    if is_named and (order := orders.find(seen.id)):
        history = tuple(change._replace(by=_unnamed(change.by, erasure)) for change in order.history)
        orders.orders.save(replace(order, history=history))


def _unnamed(actor: Actor, erasure: Erasure) -> Actor:
    return actor._replace(via=None) if erased_names.is_credited(_names_to_seek(erasure), actor.via) else actor


def _names_to_seek(erasure: Erasure, author_id: int | None = None) -> Sequence[ErasedName]:
    """In the work of that author. The further it is from the user, the surer a match must be."""
    names = erasure.erased_names or erased_names.digests_of(*erasure.names)
    if author_id == erasure.subject_id:
        return names
    if author_id in erasure.namesake_ids:
        return [name for name in names if name.match is Match.ADDRESS]
    return [
        name._replace(match=Match.WHOLE_CREDIT) if name.match is Match.IN_CREDIT else name for name in names
    ]
