"""The edit itself, as a pure function from chunks to chunks."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain

from safelight.foundation import limits
from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable
from safelight.stores.ordering import vacancies
from safelight.stores.ordering.vacancies import Ids as Ids

# The smallest bounds the head's size, and lets a page of that many span two chunks at most. The largest
# is over twice that, so a chunk that has just been split is far from being merged again.
SMALLEST_CHUNK = 200
LARGEST_CHUNK = 600


@immutable(kw_only=True)
class Splice:
    """Cuts `cut` ids at position `at`, puts `insert` there, and takes `remove` out wherever they are.

    Positions are those of the list as it was. An inserted id that is already in the list moves.
    An id that is inserted or removed loses its vacancy.
    """

    at: int = 0
    cut: int = 0
    insert: Ids = ()
    remove: Ids = ()


@immutable
class Spliced:
    chunks: list[Ids]
    added: Ids
    removed: Ids
    forgotten: Ids = ()
    """The photos that have lost their vacancies, and are not in the list."""


def require_within_edit_limit(ids: Iterable[int]) -> None:
    if (named := len(set(ids))) > limits.PHOTOS_IN_EDIT:
        raise Invalid(f"One edit names at most {limits.PHOTOS_IN_EDIT:,} items, and this one names {named:,}")


def apply(chunks: Sequence[Ids], splice: Splice) -> Spliced:
    """Leaves alone every chunk that the splice does not reach, unless a neighbour must merge with it."""
    shown = [vacancies.left_out(chunk) for chunk in chunks]
    count = sum(map(len, shown))
    require_within_edit_limit((*splice.insert, *splice.remove))
    if not 0 <= splice.at <= count:
        raise Invalid(f"The index must be from 0 to {count}, the number of items in the list")
    insert = tuple(dict.fromkeys(splice.insert))
    if count < sum(map(len, chunks)):
        splice = _among_vacancies(chunks, tuple(chain.from_iterable(shown)), splice, insert)
        edited, taken = _edit(chunks, splice, splice.insert)
    else:
        edited, taken = _edit(chunks or [()], splice, insert)
    inserted, was_there = set(splice.insert), set(taken)
    gone = [item for item in taken if item not in inserted]
    spliced = Spliced(
        chunks=_balance(edited),
        added=tuple(item for item in insert if item not in was_there),
        removed=vacancies.left_out(tuple(gone)),
        forgotten=tuple(item for item in vacancies.photos_of(gone) if item not in inserted),
    )
    if (total := count + len(spliced.added) - len(spliced.removed)) > limits.PHOTOS_IN_LIST:
        raise Invalid(f"A list holds at most {limits.PHOTOS_IN_LIST:,} items, and this would make {total:,}")
    return spliced


def exchange(chunks: Sequence[Ids], changes: Mapping[int, int | None]) -> Spliced:
    """Turns photos into their vacancies and back, where they stand. None takes an item out."""
    edited: list[Ids] = []
    met: list[int] = []
    for chunk in chunks:
        changing = changes.keys() & chunk
        met += sorted(changing)
        edited.append(tuple(filter(None, (changes.get(item, item) for item in chunk))) if changing else chunk)
    return Spliced(
        chunks=_balance(edited),
        added=vacancies.photos_of(item for item in met if changes[item]),
        removed=vacancies.left_out(tuple(met)),
        forgotten=vacancies.photos_of(item for item in met if not changes[item]),
    )


def _among_vacancies(chunks: Sequence[Ids], shown: Ids, splice: Splice, insert: Ids) -> Splice:
    """The same edit, for chunks that hold more than readers see."""
    items = tuple(chain.from_iterable(chunks))
    remove = (*splice.remove, *shown[splice.at : splice.at + splice.cut])
    remove += tuple(map(vacancies.of, (*insert, *splice.remove)))
    leaving = {*insert, *remove}
    return Splice(
        at=vacancies.index_in(items, splice.at, leaving),
        insert=vacancies.carried_along(items, insert, leaving),
        remove=remove,
    )


def _edit(chunks: Sequence[Ids], splice: Splice, insert: Ids) -> tuple[list[Ids], list[int]]:
    """The chunks after the edit, of any size, and the ids taken from their old places."""
    leaving = {*insert, *splice.remove}
    edited: list[Ids] = []
    taken: list[int] = []
    start = 0
    for chunk in chunks:
        first, last = (max(0, edge - start) for edge in (splice.at, splice.at + splice.cut))
        start += len(chunk)
        arriving: Ids = ()
        if splice.at <= start:
            arriving, insert = insert, ()
        if not arriving and not chunk[first:last] and leaving.isdisjoint(chunk):
            edited.append(chunk)
            continue
        taken += (item for place, item in enumerate(chunk) if first <= place < last or item in leaving)
        before, after = (
            [item for item in part if item not in leaving] for part in (chunk[:first], chunk[last:])
        )
        edited.append((*before, *arriving, *after))
    return edited, taken


def _balance(chunks: Iterable[Ids]) -> list[Ids]:
    balanced: list[Ids] = []
    short: Ids = ()
    for chunk in chunks:
        short += chunk
        if len(short) >= SMALLEST_CHUNK:
            balanced += _split(short)
            short = ()
    if short:
        balanced += _split(balanced.pop() + short if balanced else short)
    return balanced


def _split(ids: Ids) -> Iterator[Ids]:
    parts = -(-len(ids) // LARGEST_CHUNK)
    return (ids[len(ids) * part // parts : len(ids) * (part + 1) // parts] for part in range(parts))
