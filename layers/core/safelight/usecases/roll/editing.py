"""Changing, deleting and restoring one photo."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime

from safelight import access
from safelight.access import Caller, Permission, PhotoView
from safelight.access.library import voice_of
from safelight.foundation import clock
from safelight.foundation.errors import Conflict
from safelight.foundation.storage import retry_when_stale
from safelight.model.descriptions import Timing
from safelight.model.photos import Photo, Status
from safelight.stores import photos as store
from safelight.usecases.photos import changes, dates, trash
from safelight.usecases.roll import versions
from safelight.usecases.roll.sight import Sight
from safelight.usecases.roll.versions import Expected

Change = Callable[[Photo], Photo]


@retry_when_stale
def edit(
    sight: Sight,
    photo_id: int,
    change: Change,
    expected: Expected = None,
    *,
    at_once: bool = True,
    only_moderates: bool = False,
) -> PhotoView:
    """Without `at_once`, renditions that it outdates are drawn again after the answer."""
    view = _outside_the_trash(sight, photo_id)
    before = view.photo
    if not (only_moderates and sight.caller.may(Permission.PHOTO_MODERATE, before.organisation_id)):
        access.require_edit(sight.caller, before)
    versions.require(expected, before.revision)
    after = change(before)
    if after == before:
        return view
    saved = changes.save(sight.caller, before, replace(after, edited_at=clock.now()), at_once=at_once)
    return replace(view, photo=saved)


@retry_when_stale
def set_favourite(sight: Sight, photo_id: int, is_favourite: bool, expected: Expected = None) -> PhotoView:
    """Each caller has their own, of any photo that they see."""
    view = _outside_the_trash(sight, photo_id)
    versions.require(expected, view.photo.revision)
    after = with_favourite(sight.caller, view.photo, is_favourite)
    return view if after == view.photo else replace(view, photo=store.save(view.photo, after))


@retry_when_stale
def delete(sight: Sight, photo_id: int, expected: Expected = None, *, for_good: bool = False) -> None:
    photo = sight.get(photo_id).photo
    access.require_edit(sight.caller, photo)
    if for_good and photo.status is Status.READY:
        trash.require_purge(sight.caller, photo)
    versions.require(expected, photo.revision)
    if photo.deleted_at is None:
        trash.delete_as_read(sight.caller, photo)
    if for_good and photo.status is Status.READY:
        trash.purge(sight.caller, photo_id)


def restore(sight: Sight, photo_id: int, expected: Expected = None) -> Photo:
    photo = sight.get(photo_id).photo
    if photo.status is not Status.READY:
        raise Conflict("The photo is not in the trash: it has no file yet")
    versions.require(expected, photo.revision)
    return trash.restore(sight.caller, photo_id)


def with_favourite(caller: Caller, photo: Photo, is_favourite: bool) -> Photo:
    organisation_id = caller.require(Permission.PHOTO_RATE)
    return photo.with_flag(voice_of(caller) or organisation_id, is_flagged=is_favourite)


def with_moment(photo: Photo, moment: datetime | None) -> Photo:
    """A moment with no zone is read in the camera's, and else in the organisation's."""
    if moment is None:
        return replace(photo, taken_at=None, timing=Timing()) if photo.taken_at else photo
    dated = replace(photo, taken_at=moment.replace(tzinfo=None, microsecond=0).isoformat())
    offset, fraction = moment.utcoffset(), moment.microsecond / 1e6
    if offset is not None:
        timing = Timing(fraction, int(offset.total_seconds()), is_own_zone=True)
    else:
        timing = (photo.timing if photo.timing.is_own_zone else dates.local_timing(dated))._replace(
            fraction=fraction
        )
    is_as_read = dated.taken_at == photo.taken_at and timing[:2] == photo.timing[:2]
    return photo if is_as_read else replace(dated, timing=timing)


def _outside_the_trash(sight: Sight, photo_id: int) -> PhotoView:
    view = sight.get(photo_id)
    if view.photo.deleted_at is not None:
        raise Conflict("The photo is in the trash. Restore it first")
    return view
