"""Reading a list as it stood at one moment, and replacing it on condition that it still stands so."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain

from safelight.foundation import clock, jobs, limits
from safelight.foundation.errors import found
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import TRANSACTION_ITEMS, Write, commit, commit_each, retry_when_stale
from safelight.model.photo_jobs import Whose
from safelight.stores import events, feed, galleries, guest_hints
from safelight.stores.ordering import splicing, store, vacancies
from safelight.stores.ordering.model import ChunkRef, Head, LinkPhotos, SweepList
from safelight.stores.ordering.splicing import Ids, Splice, Spliced

# Longer than any function runs, so a staged edit has ended before the sweep that covers it.
_STAGING_SECONDS = 20 * clock.MINUTE

Linker = Callable[[LinkPhotos], Write]


@immutable
class Page:
    ids: Ids
    total: int


@immutable
class OrderedList:
    """A list at one moment. Its methods raise `Stale` if that has passed: use `retry_when_stale`."""

    head: Head

    @property
    def count(self) -> int:
        return sum(ref.size for ref in self.head.chunks)

    @property
    def changed_at(self) -> float:
        return self.head.changed_at

    def page(self, offset: int, limit: int) -> Ids:
        """Reads only the chunks that the page lies in."""
        wanted: list[ChunkRef] = []
        start = skipped = 0
        for ref in self.head.chunks:
            if start + ref.size <= offset:
                skipped += ref.size
            elif ref.size and start < offset + limit:
                wanted.append(ref)
            start += ref.size
        ids = tuple(chain.from_iterable(_shown(wanted, store.read_chunks(self.head, wanted))))
        return ids[offset - skipped :][:limit]

    def ids(self) -> Ids:
        return tuple(chain.from_iterable(_shown(self.head.chunks, self._chunks)))

    def positions(self, ids: Iterable[int]) -> dict[int, int]:
        """Where each of these stands, if it is in the list."""
        wanted, start = set(ids), 0
        positions: dict[int, int] = {}
        for chunk in _shown(self.head.chunks, self._chunks):
            positions |= {item: start + chunk.index(item) for item in wanted.intersection(chunk)}
            start += len(chunk)
        return positions

    def vacant_among(self, photo_ids: Iterable[int]) -> set[int]:
        """Those of the photos whose places are kept for them."""
        wanted = set(map(vacancies.of, photo_ids))
        kept = (
            chunk for ref, chunk in zip(self.head.chunks, self._chunks, strict=True) if ref.size < len(chunk)
        )
        return set(vacancies.photos_of(wanted.intersection(chain.from_iterable(kept))))

    def draft(self, splice: Splice) -> "Draft":
        """Works out an edit, and stores nothing. Raises `Invalid` for a bad index, or past a limit."""
        return Draft(self.head, self._chunks, splicing.apply(self._chunks, splice))

    def vacating(self, trashed: Iterable[int], gone: Iterable[int], whose: Whose | None = None) -> "Draft":
        """Takes all these photos out, and keeps the places of those that are `trashed`."""
        changes: dict[int, int | None] = {item: None for each in gone for item in (each, vacancies.of(each))}
        changes |= {each: vacancies.of(each) for each in trashed}
        return Draft(self.head, self._chunks, splicing.exchange(self._chunks, changes), whose)

    def refilling(self, photo_id: int) -> "Draft":
        """Puts a photo back in the place that was kept for it."""
        changes = {vacancies.of(photo_id): photo_id}
        return Draft(self.head, self._chunks, splicing.exchange(self._chunks, changes))

    def unchanged(self) -> Write:
        """Fails its transaction if the list has been edited."""
        return store.heads.unchanged(self.head)

    def held(self) -> Write:
        """As `unchanged`, and it also makes any edit that is under way start again."""
        return store.heads.put(self.head)

    def deletion(self) -> list[Write]:
        """As `delete`, but only if the list has not been edited."""
        return [store.heads.delete(self.head), jobs.schedule(SweepList(self.head.list_id))]

    @cached_property
    def _chunks(self) -> list[Ids]:
        return store.read_chunks(self.head, self.head.chunks)


def _shown(refs: Iterable[ChunkRef], chunks: Iterable[Ids]) -> Iterator[Ids]:
    for ref, chunk in zip(refs, chunks, strict=True):
        yield chunk if ref.size == len(chunk) else vacancies.left_out(chunk)


class Draft:
    """An edit that can be looked at before it is committed. A photo that only moves is in neither set."""

    def __init__(self, head: Head, before: list[Ids], after: Spliced, whose: Whose | None = None) -> None:
        """`whose` is said of a deleted photo that the edit removes."""
        self._whose = whose
        self._head, self._before, self._after = head, before, after.chunks
        self.added = after.added
        self.removed = after.removed
        self._forgotten = after.forgotten
        self._shown = [vacancies.left_out(chunk) for chunk in after.chunks]
        self.count = sum(map(len, self._shown))

    def ids(self) -> Ids:
        return tuple(chain.from_iterable(self._shown))

    def commit(self, *also: Write, linker: Linker = jobs.schedule) -> None:
        """Makes the edit and the other writes, or nothing. Raises `Stale` if another edit came first."""
        list_id = self._head.list_id
        refs, puts = self._new_chunks()
        if refs == self._head.chunks:
            if also:
                commit(store.heads.unchanged(self._head), *also)
            return
        is_news = self._is_news()
        also += tuple(self._telling_readers(is_news))
        changed_at = clock.now() if is_news else self._head.changed_at
        swap = store.heads.put(replace(self._head, chunks=refs, changed_at=changed_at))
        deletes = [store.remove_chunk(list_id, ref.id) for ref in set(self._head.chunks) - set(refs)]
        changed = self.added + self.removed + self._forgotten
        if len(changed) <= limits.PHOTOS_IN_EDIT:
            writes = [swap, *puts, *deletes, *self._linking(changed, linker), *also]
            if len(writes) <= TRANSACTION_ITEMS:
                commit(*writes)
                return
        # Too much for one transaction, so the chunks go first, where no reader finds them. A swap that
        # seems to fail may have happened: only the sweep, which asks the head, ever deletes them.
        if_abandoned = jobs.schedule(SweepList(list_id), after=_STAGING_SECONDS)
        commit(if_abandoned)
        commit_each(puts)
        sweep = jobs.schedule(SweepList(list_id))
        commit(swap, sweep, if_abandoned.cancellation, *self._linking(self.added, linker), *also)

    def _is_news(self) -> bool:
        """Readers see nothing of an edit that only forgets vacancies."""
        return not self._forgotten or self.ids() != tuple(
            chain.from_iterable(_shown(self._head.chunks, self._before))
        )

    def _new_chunks(self) -> tuple[tuple[ChunkRef, ...], list[Write]]:
        stored = {ids[0]: (ref, ids) for ref, ids in zip(self._head.chunks, self._before, strict=True)}
        refs, puts = [], []
        for ids in self._after:
            ref, old_ids = stored.get(ids[0], (None, ()))
            if ref is None or (ids is not old_ids and ids != old_ids):
                ref, put = store.new_chunk(self._head.list_id, ids)
                puts.append(put)
            refs.append(ref)
        return tuple(refs), puts

    def _linking(self, photo_ids: Ids, linker: Linker) -> list[Write]:
        wanted = photo_ids and self._head.holds_photos
        return [linker(LinkPhotos(self._head.list_id, photo_ids))] if wanted else []

    def _telling_readers(self, is_news: bool) -> Iterator[Write]:
        """A change of a gallery's guests holds its list, so these are still its guests at the commit."""
        for gallery in galleries.behind_lists([self._head.list_id]):
            yield from feed.telling(feed.of_album(gallery, gallery))  # Its revision changes in any case.
            yield from events.of_album(gallery, gallery) if is_news else ()
            lost = self.removed if self._whose is None or gallery.may_pass_on(*self._whose) else ()
            yield from guest_hints.telling(gallery, gallery.guest_ids, lost, is_loss=True)


def create(list_id: str, *, holds_photos: bool = True) -> Write:
    """An empty list. Its transaction is `Stale` if the list exists."""
    return store.heads.put(Head(list_id=list_id, changed_at=clock.now(), holds_photos=holds_photos))


def create_holding(list_id: str, photo_ids: Ids, *also: Write) -> None:
    """Makes a list with its first photos, and the other writes, or nothing."""
    if not photo_ids:
        commit(create(list_id), *also)
        return
    unstored = OrderedList(Head(list_id=list_id, changed_at=clock.now(), holds_photos=True))
    unstored.draft(Splice(insert=photo_ids)).commit(*also)


def delete(list_id: str) -> list[Write]:
    return [store.remove_head(list_id), jobs.schedule(SweepList(list_id))]


def find(list_id: str) -> OrderedList | None:
    head = store.find_head(list_id)
    return OrderedList(head) if head else None


def find_many(list_ids: Iterable[str]) -> dict[str, OrderedList]:
    return {head.list_id: OrderedList(head) for head in store.find_heads(list_ids)}


def get(list_id: str) -> OrderedList:
    return found(find(list_id), "List")


@retry_when_stale
def read_page(list_id: str, offset: int, limit: int) -> Page:
    """A list that does not exist reads as empty."""
    listed = find(list_id)
    return Page(listed.page(offset, limit), listed.count) if listed else Page((), 0)


@retry_when_stale
def ids_of(list_id: str) -> Ids:
    listed = find(list_id)
    return listed.ids() if listed else ()
