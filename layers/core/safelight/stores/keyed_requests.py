"""Requests that came with an `Idempotency-Key`."""

import hashlib
import json
import re
from collections.abc import Sequence
from typing import Any

from safelight.foundation import aws, clock
from safelight.foundation.addresses import source_of
from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows
from safelight.foundation.storage.reads import Item, get_item

_PREFIX = "request#"


@immutable(kw_only=True)
class KeyedRequest(Record):
    name: str
    """A hash of the caller, the method, the path and the key."""
    content: str
    """A hash of what was asked."""
    salt: str
    organisation_id: int | None = None
    expires_at: float
    running_until: float = 0
    answer: str | None = None

    @property
    def receipts(self) -> str:
        """A key that is used afresh gets a new salt, and so finds no old receipt."""
        return f"receipts#{digest_of([self.name, self.salt])}"

    def answered(self, field: str) -> list[str]:
        """Each text that its answer's JSON holds under this name, at any depth."""
        body = json.loads(self.answer).get("body") or "" if self.answer else ""
        return [json.loads(text) for text in re.findall(rf'"{field}": ?("(?:[^"\\]|\\.)*")', body)]


requests = Rows(Table.IDEMPOTENCY, KeyedRequest, lambda row: _key(row.name), lambda row: row.expires_at)


def _key(name: str) -> Key:
    return Key(_PREFIX + name)


def digest_of(value: Any) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


def find(name: str) -> KeyedRequest | None:
    return requests.get(_key(name))


def scan(after: Key | None, size: int) -> tuple[list[KeyedRequest], Key | None]:
    return requests.scan(_PREFIX, None, after, size)


def count_key_from(address: str, until: int) -> int:
    """How many keys the address has used in the period that ends then, with this one.

    Unlike an `Allowance`, it has no condition, so a crowd on one network never has to take turns.
    """
    answer = aws.dynamodb().update_item(
        TableName=Table.IDEMPOTENCY.address,
        Key=Key(f"keys-from#{source_of(address, str(until))}").attributes(),
        UpdateExpression="ADD used :one SET expires = :until",
        ExpressionAttributeValues={":one": {"N": "1"}, ":until": {"N": str(until)}},
        ReturnValues="ALL_NEW",
    )
    item: Item = answer["Attributes"]
    return int(item["used"]["N"])


def find_in_first_format(key: Sequence[str | None]) -> KeyedRequest | None:
    """As Powertools stored it for the first release, whose requests may be tried again after an upgrade."""
    name = digest_of(key)
    item = get_item(Table.IDEMPOTENCY, Key(name, f"request#{name}"))
    if item is None or int(item["expires"]["N"]) < clock.now():
        return None
    answer = item.get("data", {}).get("S")
    return KeyedRequest(
        name=name,
        content=item["validation"]["S"],
        salt="",
        expires_at=int(item["expires"]["N"]),
        running_until=0 if answer else int(item.get("in_progress_expiration", {"N": 0})["N"]) / 1000,
        answer=answer,
    )
