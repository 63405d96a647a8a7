"""The jobs that follow an edit of a list, or the deletion of a photo."""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain, islice

from safelight.foundation import jobs, limits
from safelight.foundation.ids import in_batches
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import Write, commit, commit_each, retry_when_stale
from safelight.model.photo_jobs import RelistPhoto, UnlistPhoto, Whose
from safelight.stores import feed, galleries, guest_hints, list_links
from safelight.stores import photos as photo_store
from safelight.stores.ordering import lists, store
from safelight.stores.ordering.model import LinkPhotos, SweepList
from safelight.stores.ordering.splicing import Ids

_LISTS_AT_ONCE = 100


@retry_when_stale
def sweep_list(job: SweepList) -> None:
    # The order of these steps keeps live chunks safe, with no trust in a clock. Whoever staged one of
    # the chunks read a head before this, and so can swap no more once the head has been rewritten.
    stored = store.stored_chunks(job.list_id)
    head = store.find_head(job.list_id)
    named = {ref.id for ref in head.chunks} if head else set()
    dead = stored.keys() - named
    if not dead:
        return
    if head:
        store.heads.save(head)
    if head is None or head.holds_photos:
        departed = {item for chunk_id in dead for item in stored[chunk_id]}
        departed.difference_update(chain.from_iterable(stored.get(chunk_id, ()) for chunk_id in named))
        batches = in_batches(set(map(abs, departed)), limits.PHOTOS_IN_EDIT)
        commit_each(jobs.schedule(LinkPhotos(job.list_id, batch)) for batch in batches)
    commit_each(store.remove_chunk(job.list_id, chunk_id) for chunk_id in dead)


def link_photos(job: LinkPhotos) -> None:
    def record(photo_id: int, is_listed: bool) -> None:
        commit((list_links.link if is_listed else list_links.unlink)(photo_id, job.list_id))

    linked = mirror(job.list_id, job.photo_ids, record, with_vacancies=True)
    # A photo that was deleted before its link was written could not find this list.
    if linked and (listed := _drop_deleted(job.list_id, linked)):
        for gallery in galleries.behind_lists([job.list_id]):
            # Until now, no change of these photos could find the album.
            commit(
                *guest_hints.telling(gallery, gallery.guest_ids, sorted(listed)),
                *feed.telling(feed.of_album(gallery, gallery)),
            )


def linking_at_once(job: LinkPhotos) -> Write:
    """For an edit whose photos should reach an album's guests before it is answered."""
    return jobs.at_once(job, link_photos)


def unlist_photo(job: UnlistPhoto) -> None:
    links = list_links.lists_of(job.photo_id, after=job.after, expect=_LISTS_AT_ONCE)
    list_ids = list(islice(links, _LISTS_AT_ONCE))
    map_parallel(lambda list_id: _drop_deleted(list_id, {job.photo_id}, job.whose), list_ids)
    if len(list_ids) == _LISTS_AT_ONCE:
        commit(jobs.schedule(replace(job, after=list_ids[-1])))


def mirror(
    list_id: str, photo_ids: Ids, record: Callable[[int, bool], None], *, with_vacancies: bool = False
) -> set[int]:
    """Tells `record` whether each photo is in the list, and returns those that are.

    It looks again after recording, so jobs that overlap or run out of order end on the truth.
    """
    listed, pending = _listed_among(list_id, photo_ids, with_vacancies), set(photo_ids)
    while pending:
        recorded = listed
        map_parallel(lambda entry: record(*entry), [(item, item in recorded) for item in pending])
        listed = _listed_among(list_id, photo_ids, with_vacancies)
        pending = listed ^ recorded
    return listed


@retry_when_stale
def _listed_among(list_id: str, photo_ids: Ids, with_vacancies: bool) -> set[int]:
    listed = lists.find(list_id)
    if listed is None:
        return set()
    return {*listed.positions(photo_ids), *(listed.vacant_among(photo_ids) if with_vacancies else ())}


@retry_when_stale
def _drop_deleted(list_id: str, photo_ids: set[int], whose: Whose | None = None) -> set[int]:
    """Returns those of the photos that the list still shows."""
    # The head is read before the photos, so one that is restored and added anew meanwhile stays.
    listed = lists.find(list_id)
    if listed is None:
        return set()
    photos = photo_store.find_many(photo_ids)
    staying = {photo.id for photo in photos if photo.may_be_listed}
    trashed = {photo.id for photo in photos if photo.deleted_at is not None}
    if photo_ids - staying:
        listed.vacating(trashed, photo_ids - staying - trashed, whose).commit()
    # A photo that was restored just as its place was vacated found nothing to come back to.
    commit_each(jobs.schedule(RelistPhoto(each)) for each in listed.vacant_among(staying))
    return set(listed.positions(staying))
