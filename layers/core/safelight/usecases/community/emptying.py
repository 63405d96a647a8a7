"""What follows the deletion of a place. No photo is lost, and none is seen by more people than before."""

from dataclasses import replace
from functools import partial
from itertools import islice

from safelight.foundation import jobs
from safelight.foundation.storage import commit, commit_each, retry_when_stale
from safelight.model.audit import SYSTEM, Actor
from safelight.model.community import EmptyPlace, Place, Privacy
from safelight.model.photos import Photo
from safelight.stores import audit, place_changes
from safelight.stores import community as store
from safelight.stores import photos as photo_store
from safelight.stores.shelves import community as community_shelves
from safelight.stores.shelves import store as shelves
from safelight.stores.shelves.community import Order

_IN_REQUEST = 25
_IN_JOB = 200


def delete_place(place_id: int, actor: Actor = SYSTEM) -> None:
    """A small place is empty by the time this returns. Photos that wait are for authors and admins only."""
    if job := _remove(place_id, actor):
        _move_out(job, _IN_REQUEST)


def empty_place(job: EmptyPlace) -> None:
    if _move_out(job, _IN_JOB):
        commit_each(shelves.forget_tallies(community_shelves.of_place(job.place_id)))
    else:
        commit(jobs.schedule(job))


@retry_when_stale
def _remove(place_id: int, actor: Actor = SYSTEM) -> EmptyPlace | None:
    place = store.find_place(place_id)
    if place is None:
        return None
    is_public = place.privacy is Privacy.PUBLIC
    job = EmptyPlace(place.organisation_id, place.id, place.category_id if is_public else None, is_public)
    action = "album.deleted" if place.is_album else "category.deleted"
    place_changes.delete_place(
        place, jobs.schedule(job), audit.record(actor, place.organisation_id, action, place.id)
    )
    return job


def _move_out(job: EmptyPlace, limit: int) -> bool:
    """Whether that was all."""
    inside = (place for place in store.places_of(job.organisation_id).values() if _is_in(place, job))
    albums = list(islice(inside, limit))
    for album in albums:
        _remove(album.id)
    heir = store.find_place(job.heir_id) if job.heir_id else None
    shelf = shelves.read(community_shelves.of_place(job.place_id), Order.DATE, expect=limit)
    entries = list(islice(shelf, limit))
    for entry in entries:
        photo_store.change(entry.photo_id, partial(_rehoused, job, heir))
    return max(len(albums), len(entries)) < limit


def _is_in(place: Place, job: EmptyPlace) -> bool:
    return place.category_id == job.place_id


def _rehoused(job: EmptyPlace, heir: Place | None, photo: Photo) -> Photo:
    if photo.place_id != job.place_id:
        return photo
    if heir:
        return replace(photo, place_id=heir.id)
    return (
        replace(photo, place_id=None) if job.was_public and not photo.is_hidden else photo.out_of_its_place()
    )
