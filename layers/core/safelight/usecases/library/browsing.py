"""Lists and counts of images, read by whichever way costs least."""

from collections.abc import Iterable, Iterator
from itertools import islice

from safelight.access import Caller, Permission, PhotoView
from safelight.foundation.errors import NotFound
from safelight.foundation.immutable import immutable
from safelight.stores import accounts as account_store
from safelight.stores import photos as photo_store
from safelight.stores.search import finding, terms, words
from safelight.stores.shelves import library
from safelight.stores.shelves import store as shelves
from safelight.stores.shelves.model import Entry
from safelight.usecases.collections.reading import readable_ids
from safelight.usecases.library import images
from safelight.usecases.library.batching import LARGEST_BATCH, batches
from safelight.usecases.library.images import Image
from safelight.usecases.library.selection import Selection, Sieve

# Up to this many candidates are loaded and sorted. More are met by walking the shelf in order.
_FEW = 300
# A first read takes this many entries more than it needs, as the caller may not see them all.
_SPARE = 20
_MOST_MONTHS = 360


@immutable
class Order:
    by: str = library.BY_CREATION
    descending: bool = True


def list_images(caller: Caller, selection: Selection, order: Order, offset: int, limit: int) -> list[Image]:
    sieve, stop = _sieve_for(caller, selection), offset + limit
    if selection.approved is not None:
        # So that a short queue of pending photos ends the walk, and not the end of the library.
        stop = min(stop, sieve.total(shelves.tallies(selection.shelf)))
    if stop <= offset:
        return []
    candidates = _from_index(sieve)
    if candidates is None and order.by != library.BY_DATE:
        candidates = _few_in_date_range(selection)
    if candidates is None:
        page = islice(_walk(sieve, order, stop), offset, stop)
        views = list(_verified(sieve, (entry.photo_id for entry in page)))
    elif len(candidates) <= _FEW:
        matches = sieve.sift_photos(photo_store.find_many(candidates))
        matches.sort(key=lambda match: match[1].positions[order.by], reverse=order.descending)
        views = [view for view, _ in matches[offset:stop]]
    else:
        in_order = (entry.photo_id for entry in _walk(sieve, order, stop) if entry.photo_id in candidates)
        views = list(islice(_verified(sieve, islice(in_order, len(candidates)), stop), offset, stop))
    return images.describe_all(caller, views, sieve.tags, sieve.viewer)


def count_images(caller: Caller, selection: Selection) -> int:
    sieve = _sieve_for(caller, selection)
    if (candidates := _from_index(sieve)) is not None:
        return sum(1 for _ in _verified(sieve, candidates))
    if selection.tests_traits:
        return sum(1 for _ in _walk(sieve, Order(library.BY_DATE), LARGEST_BATCH))
    return sieve.total(shelves.tallies(selection.shelf))


def list_months(caller: Caller, organisation_id: int) -> list[str]:
    """Each `YYYY-MM` in which a photo that the caller sees was taken, newest first. Each costs a read."""
    selection = Selection(organisation_id=organisation_id)
    sieve = _sieve_for(caller, selection)
    months: list[str] = []
    while len(months) < _MOST_MONTHS:
        # The shelf is in UTC, so a month's first hours there may hold photos of the month before.
        start = f"{months[-1]}-01T12" if months else None
        entries = shelves.read(selection.shelf, library.BY_DATE, after=start, descending=True, expect=1)
        seen = (entry for batch in batches(entries, 1) for entry in sieve.sift_entries(batch))
        latest = next((entry for entry in seen if not months or entry.traits.taken_at < months[-1]), None)
        if latest is None or not latest.traits.taken_at:
            break
        months.append(latest.traits.taken_at[:7])
    return months


def _sieve_for(caller: Caller, selection: Selection) -> Sieve:
    caller.require(Permission.LIBRARY_READ, selection.organisation_id)
    if selection.author_id not in (None, caller.user_id):
        member = account_store.find_user(selection.author_id or 0)
        if member is None or member.organisation_id != selection.organisation_id:
            raise NotFound("Member not found")
    return Sieve(caller, selection)


def _from_index(sieve: Sieve) -> set[int] | None:
    """The photos that may match. None if the selection asks nothing of the search index."""
    selection = sieve.selection
    if selection.search and not words.sought_in(selection.search):
        return set()
    if selection.collection_id is not None and not readable_ids(
        sieve.viewer.caller, [selection.collection_id]
    ):
        return set()
    if indexed := list(filter(terms.is_indexed, sieve.prefixes)):
        return finding.candidates(selection.organisation_id, indexed)
    if sieve.prefixes:
        return {entry.photo_id for entry in shelves.read(selection.shelf, library.BY_CREATION)}
    return None


def _few_in_date_range(selection: Selection) -> set[int] | None:
    if selection.taken_between is None:
        return None
    entries = shelves.read(selection.shelf, library.BY_DATE, span=selection.span_by_date, expect=_FEW + 1)
    photo_ids = {entry.photo_id for entry in islice(entries, _FEW + 1)}
    return photo_ids if len(photo_ids) <= _FEW else None


def _walk(sieve: Sieve, order: Order, wanted: int) -> Iterator[Entry]:
    entries = shelves.read(
        sieve.selection.shelf,
        order.by,
        span=sieve.selection.span_by_date if order.by == library.BY_DATE else None,
        descending=order.descending,
        expect=wanted + _SPARE,
    )
    for batch in batches(entries, wanted + _SPARE):
        yield from sieve.sift_entries(batch)


def _verified(sieve: Sieve, photo_ids: Iterable[int], wanted: int = LARGEST_BATCH) -> Iterator[PhotoView]:
    """The record has the last word, over an index and over an entry that was read a moment before."""
    for batch in batches(photo_ids, wanted):
        yield from (view for view, _ in sieve.sift_photos(photo_store.find_many(batch)))
