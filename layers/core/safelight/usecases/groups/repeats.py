"""Uploads that name their file's hash, so that sending a folder again adds only what is missing."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import StrEnum, auto

from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Write, commit
from safelight.model.photos import Photo, Status
from safelight.stores import group_files
from safelight.stores import groups as group_store
from safelight.stores import photos as photo_store
from safelight.stores.group_files import GroupFile
from safelight.usecases.photos import intake


class Standing(StrEnum):
    WANTED = auto()
    PRESENT = auto()
    DELETED = auto()
    MOVED = auto()


@immutable
class Known:
    photo_id: int
    standing: Standing


@immutable
class Sorted:
    known: dict[str, Known]
    new: dict[str, Photo]
    claims: list[Write]
    """Commit these with the new photos. They are `Stale` if another request has taken one of the hashes."""


def sort_out(group_id: str, drafts: Mapping[str, Photo], *, add_again: bool = False) -> Sorted:
    """`drafts` are by hash. With `add_again`, a file whose photo has left the group counts as new."""
    rows = group_files.find_many(group_id, drafts)
    photos = _without_lapsed([row.photo_id for row in rows.values()])
    counted = (Standing.WANTED, Standing.PRESENT) if add_again else tuple(Standing)
    known = {
        sha256: Known(row.photo_id, standing)
        for sha256, row in rows.items()
        if (standing := _standing(row, photos.get(row.photo_id))) and standing in counted
    }
    new = {sha256: draft for sha256, draft in drafts.items() if sha256 not in known}
    claims: list[Write] = []
    for sha256, draft in new.items():
        row = rows.get(sha256) or GroupFile(group_id=group_id, sha256=sha256, photo_id=draft.id)
        claims.append(group_files.rows.put(replace(row, photo_id=draft.id, has_left=False)))
    return Sorted(known, new, claims)


def note_if_deleted(photo: Photo) -> None:
    """The first release kept no note of what was deleted from a group."""
    if photo.deleted_at is None or photo.group_id is None:
        return
    group = group_store.find(photo.group_id)
    if group and not group.is_deleted and not group_files.find_many(group.id, [photo.file.sha256]):
        commit(*group_files.note_leaving(photo))


def _without_lapsed(photo_ids: Sequence[int]) -> dict[int, Photo]:
    """One that has failed, or lost its seat, is forgotten now, so that a late PUT to it can't double it."""
    photos = photo_store.find_many(photo_ids)
    lapsed = [photo for photo in photos if not photo.holds_seat or photo.status is Status.FAILED]
    for photo in lapsed:
        intake.forget_unfinished(photo.id)
    return {photo.id: photo for photo in (photo_store.find_many(photo_ids) if lapsed else photos)}


def _standing(row: GroupFile, photo: Photo | None) -> Standing | None:
    if photo is None:
        return Standing.DELETED if row.has_left else None
    if photo.status is not Status.READY:
        return Standing.WANTED
    if photo.file.sha256 != row.sha256:  # Its uploader named one file and sent another.
        return None
    if not photo.is_live:
        return Standing.DELETED
    return Standing.PRESENT if photo.group_id == row.group_id else Standing.MOVED
