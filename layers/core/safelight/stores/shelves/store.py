from collections.abc import Iterator

from safelight.foundation.declaration import Table
from safelight.foundation.storage import Counter, Counters, Key, Rows, Write
from safelight.model.photos import Audience, Reach
from safelight.stores.shelves.model import Entry, Tally

# Transactions on one row conflict, so parallel uploads spread their count over a few.
_TALLY_SHARDS = 4

entries = Rows(Table.PHOTOS, Entry, lambda entry: Key(f"shelf#{entry.shelf}#{entry.order}", entry.position))
counters = Counters(Table.PHOTOS)


def read(
    shelf: str,
    order: str,
    *,
    span: tuple[str, str] | None = None,
    after: str | None = None,
    descending: bool = False,
    expect: int | None = None,
) -> Iterator[Entry]:
    return entries.query(
        f"shelf#{shelf}#{order}", span=span, after=after, descending=descending, expect=expect
    )


def tallies(shelf: str, prefix: str = "") -> list[Tally]:
    """One read, whose size follows the number of authors and albums rather than of photos."""
    return [_tally_in(row) for row in counters.read(f"tally#{shelf}", prefix)]


def by_author(organisation_id: int, author_id: int | None) -> str:
    """The `prefix` of one author's tallies."""
    return f"{organisation_id}#{author_id or ''}#"


def forget_tallies(shelf: str) -> list[Write]:
    """For a shelf that is empty for good."""
    return [counters.remove(row.key) for row in counters.read(f"tally#{shelf}")]


def tally_key(shelf: str, audience: Audience, photo_id: int, facet: str = "") -> Key:
    fields = (*audience, facet, photo_id % _TALLY_SHARDS)
    return Key(f"tally#{shelf}", "#".join("" if field is None else str(field) for field in fields))


def _tally_in(row: Counter) -> Tally:
    organisation, author, reach, place, facet, _shard = row.key.sort.split("#")
    audience = Audience(
        int(organisation), int(author) if author else None, Reach(reach), int(place) if place else None
    )
    return Tally(audience, row.value, row.changed_at, facet, row.size)
