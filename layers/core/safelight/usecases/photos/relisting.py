"""A restored photo returns to its place in each list that may still hold it."""

from dataclasses import replace
from itertools import islice

from safelight.foundation import jobs, limits
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import Write, commit, retry_when_stale
from safelight.model.photo_jobs import RelistPhoto
from safelight.model.photos import Photo
from safelight.stores import collections, galleries, list_links, ordering, photos
from safelight.stores.ordering import Splice
from safelight.stores.ordering.upkeep import linking_at_once
from safelight.usecases.collections import indexing, validity

_LISTS_AT_ONCE = 100


def at_once(photo_id: int) -> Write:
    """For the transaction that restores the photo, so that its places are back before that is answered."""
    return jobs.at_once(RelistPhoto(photo_id), relist_photo)


def relist_photo(job: RelistPhoto) -> None:
    links = list_links.lists_of(job.photo_id, after=job.after, expect=_LISTS_AT_ONCE)
    list_ids = list(islice(links, _LISTS_AT_ONCE))
    map_parallel(lambda list_id: _put_back(list_id, job.photo_id), list_ids)
    if len(list_ids) == _LISTS_AT_ONCE:
        commit(jobs.schedule(replace(job, after=list_ids[-1])))


@retry_when_stale
def _put_back(list_id: str, photo_id: int) -> None:
    listed, photo = ordering.find(list_id), photos.find(photo_id)
    if not (listed and photo and photo.is_live and listed.vacant_among([photo_id])):
        return
    writes = _admission(list_id, photo) if listed.count < limits.PHOTOS_IN_LIST else None
    if writes is None:
        listed.draft(Splice(remove=(photo_id,))).commit()
    else:
        listed.refilling(photo_id).commit(*writes, linker=linking_at_once)


def _admission(list_id: str, photo: Photo) -> list[Write] | None:
    """What is written with the photo's return. None if the list may no longer hold it."""
    for gallery in galleries.behind_lists([list_id]):
        return [galleries.galleries.unchanged(gallery)] if gallery.admits(photo) else None
    if collection := collections.behind_list(list_id):
        # It would suspend the collection's grants, which takes its owner's consent.
        if not collection.invalid_acl and validity.first_unshareable(collection, [photo.id]):
            return None
        return [collections.collections.unchanged(collection), *indexing.follow(collection.id, (photo.id,))]
    return []
