"""Makes a create happen once, however often its request is tried under one `Idempotency-Key`.

A create commits a `receipt` with its record, and begins by asking what an earlier try made:

    if made := once.recall(store.groups):
        return made
    ...
    return store.groups.save(group, *once.receipt(store.groups, group))

Without a key there is no receipt and nothing to recall, at no cost.
"""

import hmac
import secrets
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import field
from typing import TypeVar

from safelight.foundation.declaration import Table
from safelight.foundation.errors import Conflict
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write

R = TypeVar("R", bound=Record)

_SECRET_BYTES = 20


class NoLongerThere(Conflict):
    def __init__(self) -> None:
        super().__init__("A request with this Idempotency-Key took effect, and what it made is gone since")


@immutable(kw_only=True)
class _Receipt(Record):
    at: Key
    made: tuple[Key, ...]
    expires_at: float


@immutable(kw_only=True)
class Try:
    """One of a request's tries."""

    partition: str
    """Where all its tries keep their receipts."""
    expires_at: float
    is_first: bool
    seed: bytes = field(repr=False)
    """The same for each try, and made from something that only the caller has."""
    done: Counter[str] = field(default_factory=Counter)
    """How many creates of each kind it has been through, as one request may hold several."""

    def next_receipt(self, kind: str) -> Key:
        return Key(self.partition, f"{kind}#{self.done[kind]}")


_receipts = Rows(Table.IDEMPOTENCY, _Receipt, lambda row: row.at, lambda row: row.expires_at)
_current: ContextVar[Try | None] = ContextVar("try", default=None)


def receipt(rows: Rows[R], *records: R) -> list[Write]:
    """Commit this with the records. If another try got there first, the transaction is `Stale`."""
    this = _current.get()
    if this is None:
        return []
    made = tuple(map(rows.key, records))
    put = _receipts.put(_Receipt(at=this.next_receipt(rows.name), made=made, expires_at=this.expires_at))
    return [Write("Put", put.request, afterwards=lambda: this.done.update([rows.name]))]


def recall(rows: Rows[R]) -> R | None:
    """The record that an earlier try made, as it now stands."""
    return next(iter(recall_all(rows)), None)


def recall_all(rows: Rows[R]) -> list[R]:
    this = _current.get()
    earlier = _receipts.get(this.next_receipt(rows.name)) if this and not this.is_first else None
    if this is None or earlier is None:
        return []
    records = rows.get_many(earlier.made)
    if not records:
        raise NoLongerThere
    this.done.update([rows.name])
    return records


def secret_for(record_id: str | int) -> str:
    """160 bits as hex, which each try of the request gets again although they are stored nowhere."""
    this = _current.get()
    if this is None:
        return secrets.token_hex(_SECRET_BYTES)
    return hmac.digest(this.seed, str(record_id).encode(), "sha256")[:_SECRET_BYTES].hex()


def has_receipts(partition: str) -> bool:
    return any(_receipts.query(partition, expect=1))


@contextmanager
def trying(this: Try) -> Iterator[None]:
    token = _current.set(this)
    try:
        yield
    finally:
        _current.reset(token)
