"""One kind of record in one table. A row holds the record as JSON, beside its key and format version."""

import secrets
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, Generic, TypeVar

from pydantic import TypeAdapter

from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage.reads import Item, Key, get_item, get_items, query_items, scan_page
from safelight.foundation.storage.writes import Write, commit

__all__ = ["FORMAT_VERSION", "Key", "Put", "Record", "Rows"]

# A new field with a default needs no new version. Anything else does, with a step in `Rows.read`.
FORMAT_VERSION = 1


@immutable(kw_only=True)
class Record:
    revision: str = ""
    """Changes with every conditional write. Empty until the record is first stored."""


R = TypeVar("R", bound=Record)


@immutable(kw_only=True)
class Put(Write, Generic[R]):
    record: R
    """The record as it stands once this write is committed."""


class Rows(Generic[R]):
    def __init__(
        self,
        table: Table,
        kind: type[R],
        key: Callable[[R], Key],
        expires: Callable[[R], float] | None = None,
        sparse: bool = False,
    ) -> None:
        """`expires` is when DynamoDB may delete a row. It does so days late, so readers check too.

        A `sparse` row leaves out the fields that hold their default, as a write is billed by the kilobyte.
        Those defaults are then stored data, and can never change.
        """
        self._sparse = sparse
        self.table = table
        self.name = kind.__name__
        self._kind = kind
        self._expires = expires
        self.key = key

    def get(self, key: Key) -> R | None:
        item = get_item(self.table, key)
        return self.read(item) if item else None

    def get_many(self, keys: Iterable[Key]) -> list[R]:
        """The records that exist, in the order of their keys."""
        wanted = list(keys)
        items = get_items(self.table, wanted)
        return [self.read(items[key]) for key in wanted if key in items]

    def query(
        self,
        partition: str,
        *,
        prefix: str | None = None,
        span: tuple[str, str] | None = None,
        after: str | None = None,
        descending: bool = False,
        expect: int | None = None,
    ) -> Iterator[R]:
        span = (prefix, prefix) if prefix else span
        items = query_items(
            self.table, partition, span=span, after=after, descending=descending, expect=expect
        )
        return map(self.read, items)

    def scan(self, prefix: str, sort: str | None, after: Key | None, size: int) -> tuple[list[R], Key | None]:
        """One page of the records whose keys match, and where the next starts."""
        page = scan_page(self.table, prefix, sort, after, size)
        return [self.read(item) for item in page.items], page.last

    def save(self, record: R, *also: Write) -> R:
        put = self.put(record)
        commit(put, *also)
        return put.record

    def put(self, record: R) -> Put[R]:
        """Stores a new record if its key is free, or a changed one if no one else changed it."""
        stored = replace(record, revision=secrets.token_urlsafe(9))
        return Put("Put", self.overwrite(stored).request | _as_it_was_read(record), record=stored)

    def delete(self, record: R) -> Write:
        """Deletes a record if no one else changed it."""
        return Write("Delete", self._address(self.key(record)) | _as_it_was_read(record))

    def unchanged(self, record: R) -> Write:
        """Writes nothing, but fails its transaction if the record has changed."""
        return Write("ConditionCheck", self._address(self.key(record)) | _as_it_was_read(record))

    def overwrite(self, record: R) -> Write:
        """Stores a record whatever is there: for rows that follow from another record."""
        item = self.key(record).attributes() | {
            "format": {"N": str(FORMAT_VERSION)},
            "record": {
                "S": self._codec.dump_json(
                    record, exclude=set() if record.revision else {"revision"}, exclude_defaults=self._sparse
                ).decode()
            },
        }
        if record.revision:
            item["revision"] = {"S": record.revision}
        if self._expires:
            item["expires"] = {"N": str(int(self._expires(record)))}
        return Write("Put", {"TableName": self.table.address, "Item": item})

    def remove(self, key: Key) -> Write:
        """Deletes whatever is there, if anything."""
        return Write("Delete", self._address(key))

    @cached_property
    def _codec(self) -> TypeAdapter[R]:
        return TypeAdapter(self._kind)  # Built on first use, to keep cold starts short.

    def _address(self, key: Key) -> dict[str, Any]:
        return {"TableName": self.table.address, "Key": key.attributes()}

    def read(self, item: Item) -> R:
        if (version := int(item["format"]["N"])) > FORMAT_VERSION:
            raise RuntimeError(
                f"A record has format {version}, and this release reads up to {FORMAT_VERSION}"
            )
        return self._codec.validate_json(item["record"]["S"])


def _as_it_was_read(record: Record) -> dict[str, Any]:
    if not record.revision:
        return {"ConditionExpression": "attribute_not_exists(pk)"}
    return {
        "ConditionExpression": "revision = :read",
        "ExpressionAttributeValues": {":read": {"S": record.revision}},
    }
