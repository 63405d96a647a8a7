"""The places that a list keeps for photos in the trash.

A vacancy is the photo's id negated, and stands among the others in its chunk. So any number of neighbours
come back in their order, and it needs no row of its own. No reader sees or counts one.
"""

from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import groupby

Ids = tuple[int, ...]


def of(photo_id: int) -> int:
    return -photo_id


def left_out(chunk: Ids) -> Ids:
    return tuple(item for item in chunk if item > 0) if are_in(chunk) else chunk


def are_in(chunk: Ids) -> bool:
    return min(chunk, default=0) < 0


def photos_of(items: Iterable[int]) -> Ids:
    """Those for which these items keep a place."""
    return tuple(-item for item in items if item < 0)


def index_in(items: Sequence[int], at: int, leaving: Set[int]) -> int:
    """Where readers' position `at` is. What is put first goes before a vacancy, and all else after."""
    indexes = [index for index, item in enumerate(items) if item > 0]
    if at == len(indexes):
        return len(items)
    return 0 if at == 0 and items[indexes[0]] not in leaving else indexes[at]


def carried_along(items: Sequence[int], insert: Ids, leaving: Set[int]) -> Ids:
    """`insert`, with each vacancy whose neighbours both leave, after the last photo before it that moves.

    So a list that is sent again whole keeps its vacancies where they were. All others stay in their places.
    """
    moving = set(insert)
    following: dict[int, list[int]] = {}
    for stretch in _stretches(items, leaving):
        leader = None
        for item in stretch:
            if item in moving:
                leader = item
            elif item < 0 and leader and item not in leaving:
                following.setdefault(leader, []).append(item)
    return tuple(each for item in insert for each in (item, *following.get(item, ())))


def _stretches(items: Sequence[int], leaving: Set[int]) -> Iterator[list[int]]:
    """Each run of photos that leave together, with the vacancies between them."""
    for is_leaving, run in groupby(items, lambda item: item < 0 or item in leaving):
        stretch = list(run) if is_leaving else []
        while stretch and stretch[-1] < 0:
            stretch.pop()
        yield stretch
