"""Prepaid codes. Each is stored under its text, and a copy in its organisation's list for its state."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from safelight.foundation import clock
from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write
from safelight.model.codes import Code, CodeState


@immutable(kw_only=True)
class Batch(Record):
    """The codes that one request makes. They fill several transactions, so a retry goes on from this."""

    id: str
    texts: tuple[str, ...]
    created_at: float


def _list(organisation_id: int, state: CodeState) -> str:
    return f"codes#{organisation_id}#{state}"


def position_of(code: Code) -> str:
    return f"{int(code.changed_at * 1e6):018d}-{code.text}"


batches = Rows(
    Table.IDEMPOTENCY, Batch, lambda batch: Key(f"codes#{batch.id}"), lambda row: row.created_at + clock.DAY
)
_codes = Rows(Table.SALES, Code, lambda code: Key(f"code#{code.text}"))
_copies = Rows(
    Table.SALES, Code, lambda code: Key(_list(code.organisation_id, code.state), position_of(code))
)


def find(text: str) -> Code | None:
    return _codes.get(Key(f"code#{text}"))


def find_many(texts: Iterable[str]) -> list[Code]:
    return _codes.get_many(Key(f"code#{text}") for text in texts)


def newest_first(
    organisation_id: int, state: CodeState, *, after: str | None = None, expect: int | None = None
) -> Iterator[Code]:
    return _copies.query(_list(organisation_id, state), after=after, descending=True, expect=expect)


def add(code: Code) -> list[Write]:
    return [_codes.put(code), _copies.overwrite(code)]


def move(code: Code, state: CodeState, order_id: str = "") -> list[Write]:
    """To another state. The transaction is `Stale` if the code has changed since it was read."""
    moved = replace(code, state=state, order_id=order_id, changed_at=clock.now())
    return [*add(moved), _copies.remove(_copies.key(code))]
