"""Which group each uploaded folder went to, by the folder's name."""

import hashlib

from safelight.foundation import clock
from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows
from safelight.foundation.text import fold

_KEEP_SECONDS = 400 * clock.DAY


@immutable(kw_only=True)
class Folder(Record):
    organisation_id: int
    name: str
    group_id: str
    sample: tuple[str, ...]
    """The hashes of a few of its files, lowest first."""
    first_sent_at: float
    is_first: bool = False
    """It found the group empty. Such rows share one key, so two folders can't both take a group."""


def _key(row: Folder) -> Key:
    which = "" if row.is_first else row.sample[0]
    return Key(_partition(row.organisation_id, row.name), f"{row.group_id}#{which}")


rows = Rows(Table.GROUPS, Folder, _key, lambda row: row.first_sent_at + _KEEP_SECONDS)


def _partition(organisation_id: int, name: str) -> str:
    return f"folders#{organisation_id}#{hashlib.sha256(fold(name).encode()).hexdigest()[:20]}"


def named(organisation_id: int, name: str) -> list[Folder]:
    """The last that was sent comes first."""
    return sorted(rows.query(_partition(organisation_id, name)), key=lambda row: -row.first_sent_at)
