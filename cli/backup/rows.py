"""Tells apart the rows that an import can't simply copy."""

from collections.abc import Iterable, Iterator
from enum import Enum, auto
from itertools import groupby, islice
from typing import TypeVar

from safelight.foundation.declaration import Table
from safelight.foundation.storage import Key, Record, Rows
from safelight.foundation.storage.reads import Item
from safelight.model.accounts import CredentialKind
from safelight.stores import accounts, imports, issuers

from .layout import Row

R = TypeVar("R", bound=Record)


class Kind(Enum):
    ORGANISATION = auto()
    USER = auto()
    BRAND = auto()
    JOB = auto()
    ERASURE = auto()
    WEBHOOK = auto()
    # These are the whole deployment's, or hold a name that only one organisation can have.
    OPERATOR_KEY = auto()
    SETTINGS = auto()
    PAGE_NAME = auto()
    COGNITO_USER = auto()
    ISSUER = auto()
    PROGRESS = auto()
    """Of an upgrade or an import, in the deployment that was exported."""


# By table, and by the first word of the partition key.
_KINDS = {
    (Table.ACCOUNTS, "organisation"): Kind.ORGANISATION,
    (Table.ACCOUNTS, "user"): Kind.USER,
    (Table.ACCOUNTS, "settings"): Kind.SETTINGS,
    (Table.ACCOUNTS, "cognito"): Kind.COGNITO_USER,
    (Table.ACCOUNTS, imports.UNFINISHED): Kind.PROGRESS,
    (Table.ACCOUNTS, issuers.PARTITION): Kind.ISSUER,
    (Table.WEBHOOKS, "webhooks"): Kind.WEBHOOK,
    (Table.GROUPS, "brands"): Kind.BRAND,
    (Table.GROUPS, "brand-page"): Kind.PAGE_NAME,
    (Table.JOBS, "due"): Kind.JOB,
    (Table.JOBS, "erasure"): Kind.ERASURE,
    (Table.JOBS, "upgrade"): Kind.PROGRESS,
}


def kind_of(row: Row) -> Kind | None:
    table, item = row
    word, _, rest = Key.of(item).partition.partition("#")
    if table is Table.ACCOUNTS and word in ("secret", "held"):
        credential = accounts.credentials.read(item).kind if word == "secret" else rest.partition("#")[0]
        return Kind.OPERATOR_KEY if credential == CredentialKind.OPERATOR else None
    return _KINDS.get((table, word))


def row_for(rows: Rows[R], record: R) -> Row:
    return rows.table, rows.overwrite(record).request["Item"]


def in_batches(rows: Iterable[Row], size: int) -> Iterator[tuple[Table, list[Item]]]:
    for table, same_table in groupby(rows, key=lambda row: row[0]):
        while batch := [item for _, item in islice(same_table, size)]:
            yield table, batch
