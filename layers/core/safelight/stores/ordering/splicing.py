"""The edit itself, as a pure function from chunks to chunks."""

from collections.abc import Iterable, Iterator, Sequence

from safelight.foundation import limits
from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable

Ids = tuple[int, ...]

# The smallest bounds the head's size, and lets a page of that many span two chunks at most. The largest
# is over twice that, so a chunk that has just been split is far from being merged again.
SMALLEST_CHUNK = 200
LARGEST_CHUNK = 600


@immutable(kw_only=True)
class Splice:
    """Cuts `cut` ids at position `at`, puts `insert` there, and takes `remove` out wherever they are.

    Positions are those of the list as it was. An inserted id that is already in the list moves.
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


def require_within_edit_limit(ids: Iterable[int]) -> None:
    if (named := len(set(ids))) > limits.PHOTOS_IN_EDIT:
        raise Invalid(f"One edit names at most {limits.PHOTOS_IN_EDIT:,} items, and this one names {named:,}")


def apply(chunks: Sequence[Ids], splice: Splice) -> Spliced:
    """Leaves alone every chunk that the splice does not reach, unless a neighbour must merge with it."""
    count = sum(map(len, chunks))
    require_within_edit_limit((*splice.insert, *splice.remove))
    if not 0 <= splice.at <= count:
        raise Invalid(f"The index must be from 0 to {count}, the number of items in the list")
    insert = tuple(dict.fromkeys(splice.insert))
    edited, taken = _edit(chunks or [()], splice, insert)
    inserted, was_there = set(insert), set(taken)
    spliced = Spliced(
        chunks=_balance(edited),
        added=tuple(item for item in insert if item not in was_there),
        removed=tuple(item for item in taken if item not in inserted),
    )
    if (total := count + len(spliced.added) - len(spliced.removed)) > limits.PHOTOS_IN_LIST:
        raise Invalid(f"A list holds at most {limits.PHOTOS_IN_LIST:,} items, and this would make {total:,}")
    return spliced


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
