"""A deleted photo loses its renditions and leaves its lists at once. Its original stays for 30 days."""

from dataclasses import replace

from safelight import access
from safelight.access import Caller, Permission
from safelight.access.photos import require_restore
from safelight.foundation import clock, jobs
from safelight.foundation.errors import Conflict, NotFound, found
from safelight.foundation.storage import Write, commit, retry_when_stale
from safelight.model.groups import Group
from safelight.model.imports import Work
from safelight.model.photo_jobs import PurgePhoto, RestorePhoto, UnlistPhoto
from safelight.model.photos import Photo, Status
from safelight.stores import audit, imports, purged_files
from safelight.stores import community as community_store
from safelight.stores import photos as store
from safelight.stores.ordering.upkeep import unlist_photo
from safelight.usecases.photos import seats

KEEP_SECONDS = 30 * clock.DAY


@retry_when_stale
def delete(caller: Caller, photo_id: int) -> None:
    photo = store.find(photo_id)
    if photo is None or photo.deleted_at is not None:
        raise NotFound("Photo not found")
    delete_as_read(caller, photo)


def delete_as_read(caller: Caller, photo: Photo) -> None:
    """Raises `Stale` if the photo has changed since it was read."""
    access.require_edit(caller, photo)
    by_admin = caller.may(Permission.PHOTO_PURGE, photo.organisation_id)
    put_in_trash(photo, _noted(caller, photo, "photo.deleted"), by_admin=by_admin)


def put_in_trash(photo: Photo, *also: Write, by_admin: bool = False, with_group: bool = False) -> None:
    """Raises `Stale` if the photo has changed since it was read."""
    if photo.status is not Status.READY:
        store.erase(photo, *also)
        return
    purge = jobs.schedule(PurgePhoto(photo.id), after=KEEP_SECONDS + 1)
    trashed = replace(
        photo,
        deleted_at=clock.now(),
        deleted_by_admin=by_admin,
        deleted_with_group=with_group,
        awaits_group=with_group,
        renditions={},
        collection_ids=(),
    )
    store.save(photo, trashed, purge, store.unlisting_of(photo), *also)


def restore(caller: Caller, photo_id: int) -> Photo:
    """Answers once the photo has renditions again, and is back in its lists."""
    photo = store.find(photo_id)
    if photo is None or photo.status is not Status.READY or not is_restorable(photo):
        raise NotFound("Photo not found")
    require_restore(caller, photo)
    if photo.is_live:
        return photo
    if photo.group_id:
        seats.require_free(photo.group_id)
    unlist_photo(UnlistPhoto(photo_id))  # Its job may be late, and each list must admit it anew.
    jobs.run_now(RestorePhoto(photo_id, caller.actor))
    return found(store.find(photo_id), "Photo")


def is_restorable(deleted: Photo | Group) -> bool:
    """For 30 days, and for as long as its purge waits after an import."""
    return not _is_due(deleted) or bool(imports.waiting_for(Work.TRASH, deleted.id))


def require_purge(caller: Caller, photo: Photo) -> None:
    """Staff's photos are the organisation's. An app's user has their own, unless an admin has stepped in."""
    is_users_own = caller.is_user(photo.author_id) and caller.staff_of is None
    if not is_users_own or photo.group_id or photo.deleted_by_admin or photo.locked:
        caller.require(Permission.PHOTO_PURGE, photo.organisation_id)


@retry_when_stale
def purge(caller: Caller, photo_id: int) -> None:
    """Ends a photo's 30 days at once."""
    photo = found(store.find(photo_id), "Photo")
    require_purge(caller, photo)
    if photo.deleted_at is None:
        raise Conflict("Only a photo in the trash can be purged. Delete it first")
    _erase(photo, _noted(caller, photo, "photo.purged"))


@retry_when_stale
def purge_photo(job: PurgePhoto) -> None:
    photo = store.find(job.photo_id)
    if photo is None or not _is_due(photo):
        return
    if photo.deleted_with_group and imports.waiting_for(Work.TRASH, str(photo.group_id)):
        commit(jobs.schedule(job, after=clock.DAY))  # Its group was emptied only after an import.
    else:
        _erase(photo)


def _erase(photo: Photo, *also: Write) -> None:
    store.erase(photo, community_store.forget_views(photo.id), *purged_files.note(photo), *also)


def _noted(caller: Caller, photo: Photo, action: str) -> Write:
    return audit.record(caller.actor, photo.organisation_id, action, photo.id)


def _is_due(deleted: Photo | Group) -> bool:
    return deleted.deleted_at is not None and deleted.deleted_at + KEEP_SECONDS <= clock.now()
