"""The rows that lead from a photo to the lists that hold it or keep its place. `ordering` keeps them."""

from collections.abc import Iterable, Iterator

from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write


@immutable(kw_only=True)
class Link(Record):
    photo_id: int
    list_id: str


links = Rows(Table.LISTS, Link, lambda link: _key(link.photo_id, link.list_id))


def _key(photo_id: int, list_id: str = "-") -> Key:
    return Key(f"photo#{photo_id}", list_id)


def lists_of(
    photo_id: int, *, after: str | None = None, expect: int | None = None, prefix: str | None = None
) -> Iterator[str]:
    found = links.query(_key(photo_id).partition, prefix=prefix, after=after, expect=expect)
    return (link.list_id for link in found)


def stored_among(wanted: Iterable[Link]) -> set[Link]:
    return set(links.get_many(map(links.key, wanted)))


def link(photo_id: int, list_id: str) -> Write:
    return links.overwrite(Link(photo_id=photo_id, list_id=list_id))


def unlink(photo_id: int, list_id: str) -> Write:
    return links.remove(_key(photo_id, list_id))
