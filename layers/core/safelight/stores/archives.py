from collections.abc import Iterator, Sequence

from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write, commit
from safelight.model.archives import KEEP_SECONDS, Allowance, Archive, Member

# With names of 255 bytes a page is 150 KB, and the largest zip has ten: one transaction takes them all.
_PAGE_MEMBERS = 500


@immutable(kw_only=True)
class _Page(Record):
    archive_id: str
    start: int
    members: tuple[Member, ...]
    expires_at: float


def _key(archive_id: str) -> Key:
    return Key(f"archive#{archive_id}")


def _page_key(archive_id: str, start: int) -> Key:
    return Key(f"members#{archive_id}", f"{start:05d}")


archives = Rows(Table.ARCHIVES, Archive, lambda archive: _key(archive.id), lambda row: row.expires_at)
_pages = Rows(
    Table.ARCHIVES, _Page, lambda page: _page_key(page.archive_id, page.start), lambda row: row.expires_at
)
allowances = Rows(
    Table.ARCHIVES,
    Allowance,
    lambda row: Key(f"allowance#{row.buyer}", row.group_id),
    lambda row: max(row.asked_at) + KEEP_SECONDS,
)


def allowance_of(buyer: str, group_id: str) -> Allowance:
    unused = Allowance(buyer=buyer, group_id=group_id)
    return allowances.get(allowances.key(unused)) or unused


def find(archive_id: str) -> Archive | None:
    return archives.get(_key(archive_id))


def create(archive: Archive, members: Sequence[Member], *also: Write) -> Archive:
    pages = (
        _Page(
            archive_id=archive.id,
            start=start,
            members=tuple(members[start : start + _PAGE_MEMBERS]),
            expires_at=archive.expires_at,
        )
        for start in range(0, len(members), _PAGE_MEMBERS)
    )
    return archives.save(archive, *map(_pages.overwrite, pages), *also)


def pages_of(archive_id: str) -> Iterator[tuple[Member, ...]]:
    return (page.members for page in _pages.query(_page_key(archive_id, 0).partition))


def erase(archive: Archive, *also: Write) -> None:
    starts = range(0, archive.count, _PAGE_MEMBERS)
    commit(
        archives.remove(_key(archive.id)),
        *(_pages.remove(_page_key(archive.id, start)) for start in starts),
        *also,
    )
