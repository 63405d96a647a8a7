"""Deleting a group, and what follows."""

from dataclasses import replace
from itertools import islice

from safelight.access import Caller, Permission
from safelight.access.photos import require_delete_with_group
from safelight.foundation import clock, jobs
from safelight.foundation.storage import commit, commit_each, retry_when_stale
from safelight.model.groups import EmptyGroup, PurgeGroup
from safelight.model.orders import ReviewOrders
from safelight.stores import audit, departures, favourites, group_files
from safelight.stores import groups as store
from safelight.stores import photos as photo_store
from safelight.stores.shelves import groups as group_shelves
from safelight.stores.shelves import store as shelves
from safelight.usecases.groups import reading
from safelight.usecases.orders import old_passes, sold
from safelight.usecases.photos import trash

_PAGE = 200


@retry_when_stale
def delete(caller: Caller, group_id: str) -> None:
    group = reading.get_by_uuid(caller, group_id)
    caller.require(Permission.GROUP_DELETE, group.organisation_id)
    if group.is_deleted:
        return
    require_delete_with_group(caller, group.organisation_id, reading.photos_in(group))
    by_admin = caller.may(Permission.PHOTO_PURGE, group.organisation_id)
    store.save(
        group,
        replace(group, deleted_at=clock.now(), updated_at=clock.now(), deleted_by_admin=by_admin),
        audit.record(caller.actor, group.organisation_id, "group.deleted", group.id),
        jobs.schedule(EmptyGroup(group.id)),
        jobs.schedule(ReviewOrders(group.organisation_id)),
        jobs.schedule(PurgeGroup(group.id), after=trash.KEEP_SECONDS + 1),
    )


def empty_group(job: EmptyGroup) -> None:
    if group := store.find(job.group_id):
        if not group.is_deleted:  # It has been restored.
            return
        old_passes.adopt_all(group)
    shelf = shelves.read(group_shelves.finished(job.group_id), group_shelves.BY_NAME, expect=_PAGE)
    entries = list(islice(shelf, _PAGE))
    for entry in entries:
        trash_if_group_is_gone(entry.photo_id)
    if len(entries) == _PAGE:
        commit(jobs.schedule(job))


@retry_when_stale
def trash_if_group_is_gone(photo_id: int) -> None:
    """`render` calls this too, for a photo that is finished after its group was emptied."""
    photo = photo_store.find(photo_id)
    if photo and photo.is_live and photo.group_id:
        group = store.find(photo.group_id)
        if group is None:
            trash.put_in_trash(photo)
        elif group.is_deleted:  # On that condition, or a restore could miss the photo.
            still_deleted = store.groups.unchanged(group)
            trash.put_in_trash(photo, still_deleted, by_admin=group.deleted_by_admin, with_group=True)


def purge_group(job: PurgeGroup) -> None:
    group = store.find(job.group_id)
    if group and (group.deleted_at is None or clock.now() < group.deleted_at + trash.KEEP_SECONDS):
        return  # It was restored. If it has been deleted again, that deletion has a job of its own.
    if any(tally.count for tally in shelves.tallies(group_shelves.seated(job.group_id))):
        # Emptying it was held up, and its counts must outlive its photos.
        commit(jobs.schedule(EmptyGroup(job.group_id)), jobs.schedule(job, after=clock.DAY))
        return
    for shelf in (group_shelves.finished(job.group_id), group_shelves.seated(job.group_id)):
        commit_each(shelves.forget_tallies(shelf))
    trashed = group_shelves.trashed(job.group_id)
    if any(tally.count for tally in shelves.tallies(trashed)):
        commit(jobs.schedule(job, after=clock.HOUR))  # They were deleted a little later than the group.
    else:
        commit_each(shelves.forget_tallies(trashed))
    favourites.erase_all(job.group_id)
    group_files.forget(job.group_id)
    was_merged = sold.has_buyers_elsewhere(job.group_id)
    commit_each(departures.forget(job.group_id, keep_departures=was_merged))
    if group and was_merged:  # Its buyers' links need its record and its token.
        commit(store.out_of_trash(group))
    elif group:
        store.erase(group)
