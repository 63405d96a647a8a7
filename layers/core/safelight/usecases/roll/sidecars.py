"""A caller brings what a photo's sidecars say, before its file or at any time after."""

from typing import NamedTuple

from safelight import access
from safelight.access import Permission
from safelight.foundation import jobs
from safelight.foundation.errors import Conflict
from safelight.foundation.storage import retry_when_stale
from safelight.model.descriptions import DescribePhoto, Sidecar
from safelight.model.photos import Photo, Status
from safelight.stores import photos as store
from safelight.usecases.groups import arranging
from safelight.usecases.photos import descriptions
from safelight.usecases.roll.sight import Sight


class Taken(NamedTuple):
    has_changed: bool
    ignored: list[str]


@retry_when_stale
def add(sight: Sight, photo_id: int, sidecar: Sidecar) -> Taken:
    return apply(_to_describe(sight, photo_id), sidecar)


def apply(before: Photo, sidecar: Sidecar) -> Taken:
    """Raises `Stale` if the photo has changed since it was read."""
    photo = descriptions.with_sidecar(before, sidecar)
    if photo != before:
        is_behind = photo.original and not photo.is_fully_described  # An upgrade has yet to reach it.
        photo = store.save(before, photo, *([jobs.schedule(DescribePhoto(photo.id))] if is_behind else []))
    arranging.catch_up(photo)  # Even with no change, as an earlier try may have ended before this.
    return Taken(photo != before, _overruled(photo, sidecar))


def _to_describe(sight: Sight, photo_id: int) -> Photo:
    """Whoever may send a photo's file may send its sidecar too."""
    photo = store.find(photo_id)
    is_awaited = photo and photo.status is not Status.READY and photo.owner_id == sight.owner_id
    if photo and is_awaited and sight.caller.may(Permission.PHOTO_UPLOAD, photo.organisation_id):
        return photo
    photo = sight.get(photo_id).photo
    access.require_edit(sight.caller, photo)
    if photo.deleted_at is not None:
        raise Conflict("The photo is in the trash. Restore it first")
    return photo


def _overruled(photo: Photo, sidecar: Sidecar) -> list[str]:
    settled = photo.settled if photo.is_described else descriptions.given_in(photo)
    return [name for name in settled if getattr(sidecar, name, None) not in (None, ())]
