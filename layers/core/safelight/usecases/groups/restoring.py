"""Bringing a deleted group back. Its passes work again at once, and its photos follow as they are redrawn."""

from dataclasses import replace
from itertools import islice

from safelight.access import Caller, Permission
from safelight.foundation import clock, jobs
from safelight.foundation.errors import Forbidden, NotFound
from safelight.foundation.storage import commit, commit_each, retry_when_stale
from safelight.model.groups import Group, RefillGroup
from safelight.model.photo_jobs import RestorePhoto, UnlistPhoto
from safelight.model.photos import Photo
from safelight.stores import audit
from safelight.stores import groups as store
from safelight.stores import photos as photo_store
from safelight.stores.ordering.upkeep import unlist_photo
from safelight.stores.shelves import library
from safelight.stores.shelves import store as shelves
from safelight.usecases.groups import reading
from safelight.usecases.photos import trash

_PAGE = 200


def list_restorable(caller: Caller) -> list[Group]:
    """The last deleted first."""
    groups = store.deleted(caller.require(Permission.GROUP_DELETE))
    kept = filter(trash.is_restorable, groups)
    return sorted(kept, key=lambda group: group.deleted_at or 0, reverse=True)


@retry_when_stale
def list_if_deleted(scanned: Group) -> None:
    """The first release kept no list of deleted groups."""
    group = store.find(scanned.id) if scanned.is_deleted else None
    if group and group.is_deleted:
        commit(store.groups.unchanged(group), store.list_as_deleted(group))


@retry_when_stale
def restore(caller: Caller, group_id: str) -> Group:
    group = reading.get_by_uuid(caller, group_id)
    caller.require(Permission.GROUP_DELETE, group.organisation_id)
    if group.deleted_at is None:
        return group
    if not trash.is_restorable(group):
        raise NotFound(f"The group was deleted more than {trash.KEEP_SECONDS // clock.DAY} days ago")
    if group.deleted_by_admin and not caller.may(Permission.PHOTO_PURGE, group.organisation_id):
        raise Forbidden("An admin deleted this group, so only an admin may restore it")
    return store.save(
        group,
        replace(group, deleted_at=None, deleted_by_admin=False, updated_at=clock.now()),
        audit.record(caller.actor, group.organisation_id, "group.restored", group.id),
        jobs.schedule(RefillGroup(group.id, group.deleted_at, caller.actor)),
    )


def refill_group(job: RefillGroup) -> None:
    group = store.find(job.group_id)
    if group is None or group.is_deleted:
        return
    shelf = shelves.read(
        library.trash_of(group.organisation_id), library.BY_CREATION, after=job.after, expect=_PAGE
    )
    entries = list(islice(shelf, _PAGE))
    photos = [
        photo for photo in photo_store.find_many(entry.photo_id for entry in entries) if _went(photo, job)
    ]
    for photo in photos:
        unlist_photo(UnlistPhoto(photo.id))  # Its job may be still to run, and passes over a live photo.
    commit_each(jobs.schedule(RestorePhoto(photo.id, job.actor, photo.deleted_at)) for photo in photos)
    if len(entries) == _PAGE:
        commit(jobs.schedule(replace(job, after=entries[-1].position)))


def is_still_wanted(job: RestorePhoto, photo: Photo) -> bool:
    """A group's restore must not undo a deletion that came after it, of the photo or of the group."""
    if job.with_group_since is None:
        return True
    group = store.find(photo.group_id) if photo.group_id else None
    return photo.deleted_at == job.with_group_since and group is not None and not group.is_deleted


def _went(photo: Photo, job: RefillGroup) -> bool:
    """With the group. A photo that was deleted by itself stays in the trash."""
    if photo.group_id != job.group_id or photo.deleted_at is None:
        return False
    return (
        photo.deleted_at >= job.deleted_at if photo.deleted_with_group is None else photo.deleted_with_group
    )
