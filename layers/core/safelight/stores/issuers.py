from collections.abc import Iterable

from safelight.foundation.declaration import Table
from safelight.foundation.storage import Key, Rows
from safelight.model.issuers import Trust

PARTITION = "issuers"

trusts = Rows(Table.ACCOUNTS, Trust, lambda trust: Key(PARTITION, trust.id))


def find(trust_id: str) -> Trust | None:
    return trusts.get(Key(PARTITION, trust_id))


def find_many(trust_ids: Iterable[str]) -> list[Trust]:
    return trusts.get_many(Key(PARTITION, each) for each in trust_ids)


def list_all() -> list[Trust]:
    return sorted(trusts.query(PARTITION), key=lambda trust: (trust.created_at, trust.id))
