"""Photo records. Each write carries along all that follows from it, so indexes and counts stay true."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from safelight.foundation import clock, jobs
from safelight.foundation.declaration import Table
from safelight.foundation.storage import Key, Rows, Write, commit, commit_each, retry_when_stale, try_put
from safelight.model.clips import Joined
from safelight.model.orders import ReviewOrders
from safelight.model.photo_jobs import DiscardFiles, RenewPaths, UnlistPhoto, Whose
from safelight.model.photos import Exif, Photo, Rating, Status
from safelight.model.variants import DiscardCrops
from safelight.model.visibility import Reach, Visibility
from safelight.stores import community, events, feed, group_files, photo_hashes, place_changes
from safelight.stores.search import indexing, terms
from safelight.stores.search.model import Kind, Subject
from safelight.stores.shelves import filing

_RATING = "rating#"
_TICK = 0.001

records = Rows(Table.PHOTOS, Photo, lambda photo: _key(photo.id), sparse=True)
_exif = Rows(Table.PHOTOS, Exif, lambda exif: _key(exif.photo_id, "exif"))
ratings = Rows(Table.PHOTOS, Rating, lambda rating: _key(rating.photo_id, f"{_RATING}{rating.rater_id}"))
joins = Rows(Table.PHOTOS, Joined, lambda join: _key(join.former_id, "joined"), lambda join: join.expires_at)


def _key(photo_id: int, part: str = "-") -> Key:
    return Key(f"photo#{photo_id}", part)


def find(photo_id: int) -> Photo | None:
    return records.get(_key(photo_id))


def find_or_follow(photo_id: int) -> Photo | None:
    """For whoever asks how an upload stands. A Live Photo's motion leads to the photo that it has joined."""
    if photo := find(photo_id):
        return photo
    join = joins.get(_key(photo_id, "joined"))
    return find(join.photo_id) if join and clock.now() < join.expires_at else None


def find_many(photo_ids: Iterable[int]) -> list[Photo]:
    """Those that exist, in the order asked for."""
    return records.get_many(_key(photo_id) for photo_id in photo_ids)


def find_exif(photo_ids: Iterable[int]) -> dict[int, Exif]:
    return {exif.photo_id: exif for exif in _exif.get_many(_key(photo_id, "exif") for photo_id in photo_ids)}


def put_exif(exif: Exif) -> Write:
    return _exif.overwrite(exif)


def put_exif_ahead(exif: Exif) -> bool:
    """Costs half as much outside the photo's transaction. False if another delivery's may be there."""
    return try_put(_exif.put(exif))


def create(photos: Sequence[Photo], *also: Write) -> list[Photo]:
    photos = [_stamped(photo) for photo in photos]
    puts = [records.put(photo) for photo in photos]
    also += (
        *(write for photo in photos if photo.waits_until for write in photo_hashes.claim(photo)),
        *feed.telling(notice for photo in photos for notice in feed.of_photo(None, photo)),
    )
    postings = [write for photo in photos for write in _reindex(photo, [], terms.of_photo(photo))]
    commit(*puts, *filing.refile([], photos), *postings, *also)
    return [put.record for put in puts]


def save(
    before: Photo,
    after: Photo,
    *also: Write,
    filed_ahead: Sequence[str] = (),
    presumes_new_file: bool = False,
) -> Photo:
    """Raises `Stale` if the photo has changed since `before` was read."""
    after = _stamped(after, before)
    if before.is_live and after.is_live:
        narrows = _loses_viewers(before, after)
        if narrows or after.anonymous > before.anonymous or after.show_location < before.show_location:
            after = replace(after, link_generation=before.link_generation + 1)
        also += (renewal_of(after),) if narrows else ()
        if after.drawn_focal_point != before.drawn_focal_point:
            also += (jobs.schedule(DiscardCrops(after.id)),)
    if before.is_live and not (after.is_live and after.group_id == before.group_id):
        also += tuple(group_files.note_leaving(before))
    if _goes_off_sale(before, after):
        also += (jobs.schedule(ReviewOrders(before.organisation_id, before.group_id, before.id)),)
    return records.save(
        after,
        *filing.refile([before], [after]),
        *_reindex(after, terms.of_photo(before) or filed_ahead, terms.of_photo(after)),
        *_discard(before, after.file_keys),
        *photo_hashes.refile(before, after, presumes_new=presumes_new_file),
        *_telling(before, after),
        *also,
    )


@retry_when_stale
def change(
    photo_id: int, edit: Callable[[Photo], Photo], *also: Write, filed_ahead: Sequence[str] = ()
) -> Photo | None:
    """Applies `edit` to the latest record. `also` is written only if that changes something."""
    before = find(photo_id)
    if before is None:
        return None
    after = edit(before)
    return before if after == before else save(before, after, *also, filed_ahead=filed_ahead)


def erase(photo: Photo, *also: Write) -> None:
    """Removes the record and its files for good. Raises `Stale` if the photo has changed."""
    if photo.rating_count:
        commit_each(map(ratings.delete, ratings.query(_key(photo.id).partition, prefix=_RATING)))
    if photo.may_be_listed or photo.deleted_at is not None:
        also += (unlisting_of(photo),)
    commit(
        records.delete(photo),
        _exif.remove(_key(photo.id, "exif")),
        *filing.refile([photo], []),
        *_reindex(photo, terms.of_photo(photo), []),
        *_discard(photo, kept=set()),
        *photo_hashes.refile(photo, None),
        *_telling(photo, None),
        *also,
    )


@retry_when_stale
def catch_up(seen: Photo) -> None:
    """Enters a photo of an earlier release in the feed, the timeline and the hash check."""
    photo = None if seen.updated_at else find(seen.id)
    if photo and not photo.updated_at:
        save(photo, photo)


def filing_ahead(photo: Photo) -> tuple[tuple[str, ...], list[Write]]:
    """The first search terms that a waiting photo will have, and the writes that file them.

    They cost half as much outside its transaction, and do no harm early: a search checks each record.
    """
    first = terms.of_photo(replace(photo, status=Status.READY, is_described=True))[: indexing.FILED_AT_ONCE]
    return tuple(first), _reindex(photo, [], first)


@retry_when_stale
def unfile_unused(job: DiscardFiles) -> None:
    photo = find(job.photo_id)
    if photo and photo.status is not Status.READY:  # Another delivery may be relying on the same rows.
        commit(jobs.schedule(replace(job, keys=()), after=clock.DAY))
        return
    used = terms.of_photo(photo)[: indexing.FILED_AT_ONCE] if photo else []
    unused = [term for term in job.terms if term not in used]
    removals = indexing.reindex(Subject(job.organisation_id, Kind.PHOTO, job.photo_id), unused, [])
    if photo is None:
        commit(*removals, _exif.remove(_key(job.photo_id, "exif")))
    elif removals:
        commit(*removals, records.unchanged(photo))


def unlisting_of(photo: Photo) -> Write:
    whose = Whose(photo.organisation_id, photo.owner_id if photo.is_live and not photo.is_held else None)
    return jobs.schedule(UnlistPhoto(photo.id, whose=whose))


def renewal_of(photo: Photo) -> Write:
    """The job that ends the paths that the photo's renditions have now."""
    return jobs.schedule(RenewPaths(photo.id, tuple(photo.renditions.values())))


def _stamped(photo: Photo, before: Photo | None = None) -> Photo:
    """Later than its last change, whatever this writer's clock says."""
    earliest = before.updated_at + _TICK if before and before.updated_at else 0
    return replace(photo, updated_at=round(max(clock.now(), earliest), 3))


def _telling(before: Photo, after: Photo | None) -> list[Write]:
    left_id = feed.place_showing(before)
    losses, checks = (
        place_changes.of_leaving(before.organisation_id, left_id, before.id)
        if left_id and left_id != feed.place_showing(after)
        else ([], [])
    )
    hints = feed.telling([*feed.of_photo(before, after), *losses], feed.as_listed(before, after))
    return [*hints, *events.of_photo(before, after), *checks]


def _loses_viewers(before: Photo, after: Photo) -> bool:
    """Whether someone who may have been given its paths may no longer have them."""
    if after.is_hidden > before.is_hidden or (after.group_id and not before.group_id):
        return True
    if after.visibility is Visibility.PRIVATE and before.visibility is not Visibility.PRIVATE:
        return True
    old, new = before.audience, after.audience
    if (
        old.reach is Reach.NO_ONE
        or new.reach is Reach.PUBLIC
        or (old.reach, old.place_id) == (new.reach, new.place_id)
    ):
        return False
    place = community.find_place(new.place_id) if new.place_id else None
    return place is None or place.admitted_ids is not None


def _goes_off_sale(before: Photo, after: Photo) -> bool:
    """Whether an order that waits for its money may have lost it. A deleted group sees to its own."""
    if not (before.is_live and before.group_id):
        return False
    if not after.is_live:
        return not after.deleted_with_group
    return after.group_id != before.group_id or _loses_viewers(before, after)


def _reindex(photo: Photo, before: Sequence[str], after: Sequence[str]) -> list[Write]:
    return indexing.reindex(Subject(photo.organisation_id, Kind.PHOTO, photo.id), before, after)


def _discard(before: Photo, kept: set[str]) -> list[Write]:
    dropped = tuple(sorted(before.file_keys - kept))
    return [jobs.schedule(DiscardFiles(before.id, dropped))] if dropped else []
