"""Bringing a deleted group back. Its passes work again at once, and its photos follow as they are redrawn."""

from dataclasses import replace
from itertools import islice

from safelight.access import Caller, Permission
from safelight.foundation import clock, jobs
from safelight.foundation.errors import Forbidden, NotFound
from safelight.foundation.immutable import immutable
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import commit, commit_each, retry_when_stale
from safelight.model.groups import Group, RefillGroup
from safelight.model.photo_jobs import RestorePhoto, UnlistPhoto
from safelight.model.photos import Photo
from safelight.stores import audit
from safelight.stores import groups as store
from safelight.stores import photos as photo_store
from safelight.stores.ordering.upkeep import unlist_photo
from safelight.stores.shelves import groups as group_shelves
from safelight.stores.shelves import library
from safelight.stores.shelves import store as shelves
from safelight.usecases.groups import reading
from safelight.usecases.photos import trash

_PAGE = 200


@immutable
class Restorable:
    group: Group
    count: int
    """How many photos its restore brings back."""


def list_restorable(caller: Caller) -> list[Restorable]:
    """The last deleted first."""
    groups = store.deleted(caller.require(Permission.GROUP_DELETE))
    kept = sorted(filter(trash.is_restorable, groups), key=lambda group: group.deleted_at or 0, reverse=True)
    return map_parallel(lambda group: Restorable(group, _count_restorable(group)), kept)


@retry_when_stale
def list_if_deleted(scanned: Group) -> None:
    """The first release kept no list of deleted groups."""
    group = store.find(scanned.id) if scanned.is_deleted else None
    if group and group.is_deleted:
        commit(store.groups.unchanged(group), store.list_as_deleted(group))


@retry_when_stale
def count_with_group(scanned: Photo) -> None:
    """Earlier releases kept no count of the photos that went with a group."""
    photo = photo_store.find(scanned.id) if scanned.deleted_at and scanned.group_id else None
    group = store.find(photo.group_id) if photo and photo.group_id and not photo.awaits_group else None
    if not (photo and group and group.deleted_at and trash.is_restorable(group)):
        return
    if _went(photo, group.id, group.deleted_at):
        photo_store.save(photo, replace(photo, awaits_group=True), store.groups.unchanged(group))


@retry_when_stale
def restore(caller: Caller, group_id: str) -> Restorable:
    group = reading.get_by_uuid(caller, group_id)
    caller.require(Permission.GROUP_DELETE, group.organisation_id)
    if group.deleted_at is None:
        return Restorable(group, _count_restorable(group))
    if not trash.is_restorable(group):
        raise NotFound(f"The group was deleted more than {trash.KEEP_SECONDS // clock.DAY} days ago")
    if group.deleted_by_admin and not caller.may(Permission.PHOTO_PURGE, group.organisation_id):
        raise Forbidden("An admin deleted this group, so only an admin may restore it")
    count = _count_restorable(group)  # Before its photos begin to leave the trash.
    restored = store.save(
        group,
        replace(group, deleted_at=None, deleted_by_admin=False, updated_at=clock.now()),
        audit.record(caller.actor, group.organisation_id, "group.restored", group.id),
        jobs.schedule(RefillGroup(group.id, group.deleted_at, caller.actor)),
    )
    return Restorable(restored, count)


def refill_group(job: RefillGroup) -> None:
    group = store.find(job.group_id)
    if group is None or group.is_deleted:
        return
    shelf = shelves.read(
        library.trash_of(group.organisation_id), library.BY_CREATION, after=job.after, expect=_PAGE
    )
    entries = list(islice(shelf, _PAGE))
    trashed = photo_store.find_many(entry.photo_id for entry in entries)
    photos = [photo for photo in trashed if _went(photo, job.group_id, job.deleted_at)]
    for photo in photos:
        unlist_photo(UnlistPhoto(photo.id))  # Its job may be late, and each list must admit it anew.
    commit_each(jobs.schedule(RestorePhoto(photo.id, job.actor, photo.deleted_at)) for photo in photos)
    if len(entries) == _PAGE:
        commit(jobs.schedule(replace(job, after=entries[-1].position)))


def is_still_wanted(job: RestorePhoto, photo: Photo) -> bool:
    """A group's restore must not undo a deletion that came after it, of the photo or of the group."""
    if job.with_group_since is None:
        return True
    group = store.find(photo.group_id) if photo.group_id else None
    return photo.deleted_at == job.with_group_since and group is not None and not group.is_deleted


def _count_restorable(group: Group) -> int:
    """A group that has just been deleted may still hold some of its photos."""
    held = [group_shelves.finished(group.id)] if group.is_deleted else []
    return sum(
        tally.count for shelf in (*held, group_shelves.trashed(group.id)) for tally in shelves.tallies(shelf)
    )


def _went(photo: Photo, group_id: str, deleted_at: float) -> bool:
    """With the group. A photo that was deleted by itself stays in the trash."""
    if photo.group_id != group_id or photo.deleted_at is None:
        return False
    return photo.deleted_at >= deleted_at if photo.deleted_with_group is None else photo.deleted_with_group
