"""Any row or file, whatever its kind, and the ids that say what it is a part of."""

import json
import re
from functools import cached_property
from typing import Any, TypeVar

from safelight.foundation import aws, clock
from safelight.foundation.declaration import Bucket, Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write
from safelight.foundation.storage.reads import Item, scan_page
from safelight.stores import incoming

R = TypeVar("R", bound=Record)

# A record is a part of what these fields name, and goes when that goes. `author_id` and the like only name.
PARENT_FIELDS = (
    *("organisation_id", "user_id", "rater_id", "holder", "maker"),
    *("group_id", "photo_id", "brand_id", "gallery_id", "collection_id", "list_id", "order_id"),
)
# Ids are random, so none is ever two things': a number, a UUID, or 128 bits and more in hex.
_ID = re.compile(r"[0-9]{7,16}|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}|[0-9a-f]{32,64}")


def ids_in(*texts: object) -> set[str]:
    return {word for text in texts for word in re.split("[#:/.]", str(text)) if _ID.fullmatch(word)}


@immutable
class Row:
    table: Table
    _item: Item

    @property
    def key(self) -> Key:
        return Key.of(self._item)

    @property
    def own_ids(self) -> set[str]:
        return ids_in(self._fields.get("id"))

    @property
    def parent_ids(self) -> set[str]:
        # A record's sort key may hold a user's text, which must decide nothing.
        sort = "" if self.tally is None else self.key.sort
        return ids_in(self.key.partition, sort, *map(self._fields.get, PARENT_FIELDS))

    @property
    def organisation_id(self) -> int | None:
        return self._fields.get("organisation_id")

    @property
    def tally(self) -> int | None:
        return int(self._item["tally"]["N"]) if "tally" in self._item else None

    @property
    def has_expired(self) -> bool:
        return "expires" in self._item and int(self._item["expires"]["N"]) <= clock.now()

    def mentions(self, some_id: int) -> bool:
        return any(str(some_id) in value.get("S", "") for value in self._item.values())

    def read_as(self, rows: Rows[R]) -> R:
        return rows.read(self._item)

    def removal(self) -> Write:
        return Write("Delete", {"TableName": self.table.address, "Key": self.key.attributes()})

    @cached_property
    def _fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = json.loads(self._item.get("record", {}).get("S", "{}"))
        return fields


def rows_in(table: Table, after: Key | None, size: int) -> tuple[list[Row], Key | None]:
    """One page, and where the next starts."""
    page = scan_page(table, "", None, after, size)
    return [Row(table, item) for item in page.items], page.last


def files_in(bucket: Bucket, after: Key | None, size: int) -> tuple[list[str], Key | None]:
    start: dict[str, Any] = {"StartAfter": after.partition} if after else {}
    page = aws.s3().list_objects_v2(Bucket=bucket.address, MaxKeys=size, **start)
    keys = [entry["Key"] for entry in page.get("Contents", [])]
    return keys, Key(keys[-1]) if page["IsTruncated"] else None


def remove_file(bucket: Bucket, key: str) -> None:
    """An original leaves a version as its backup, which only its bucket deletes, 40 days on."""
    if bucket is Bucket.INCOMING:
        for arrival in incoming.uploads_to(key):
            incoming.discard(arrival)
    else:
        aws.s3().delete_object(Bucket=bucket.address, Key=key)
