"""What belongs to the whole deployment: the list of its organisations, and the operator's settings."""

from collections.abc import Iterator

from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write
from safelight.model.accounts import Settings


@immutable(kw_only=True)
class _Listing(Record):
    organisation_id: int


# Not with the accounts, as a job fills it, and no job may write where credentials are.
_listings = Rows(Table.GROUPS, _Listing, lambda row: Key("organisations", str(row.organisation_id)))
settings_rows = Rows(Table.ACCOUNTS, Settings, lambda _: Key("settings"))


def enlist(organisation_id: int) -> Write:
    return _listings.overwrite(_Listing(organisation_id=organisation_id))


def organisation_ids(expect: int | None = None) -> Iterator[int]:
    return (row.organisation_id for row in _listings.query("organisations", expect=expect))


def settings() -> Settings:
    return settings_rows.get(Key("settings")) or Settings()
