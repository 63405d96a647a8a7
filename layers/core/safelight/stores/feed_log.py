"""Each channel's hints, in the order in which they were stored. No clock orders them.

A channel has lanes, so that a busy one is no hot key. A lane is one open page, to which writers append
without a transaction, and the full pages before it, which expire.
"""

import random
import secrets
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from botocore.exceptions import ClientError

from safelight.foundation import aws, clock
from safelight.foundation.declaration import Table
from safelight.foundation.errors import Gone
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import FORMAT_VERSION, Key, Write, commit
from safelight.foundation.storage.backoff import attempts
from safelight.foundation.storage.reads import Item, get_item, get_items, query_items
from safelight.model.feed import Hint, Notice

KEPT_DAYS = 30
_EXPIRY_SECONDS = (KEPT_DAYS + 5) * clock.DAY
_LANES_OF_AN_ORGANISATION = 4
# A write is billed by the size of the whole row, and this many hints stay within a kilobyte.
_PAGE_HINTS = 32
_HINTS_IN_WRITE = 500
_PAGES_AT_FIRST = 8
_OPEN = "open"
_NAMES = {"#hints": "hints", "#page": "page", "#format": "format"}


class Position(NamedTuple):
    page: int = 0
    offset: int = 0


class HintsAreGone(Gone):
    def __init__(self) -> None:
        super().__init__("The changes since this cursor are no longer kept. Start again without a cursor")


class Lane:
    """As it stood when its open page was read."""

    def __init__(self, partition: str, open_page: Item | None) -> None:
        self._partition = partition
        self._hints = _hints_in(open_page) if open_page else []
        self.end = Position(int(open_page["page"]["N"]) if open_page else 0, len(self._hints))

    def since(self, start: Position) -> Iterator[tuple[Hint, Position]]:
        """Each hint, with the position that follows it."""
        if start > self.end:
            raise HintsAreGone
        for number, hints in enumerate(self._pages_from(start.page), start.page):
            first = start.offset if number == start.page else 0
            for offset, text in enumerate(hints[first:], first + 1):
                yield Hint.read(text), Position(number, offset)

    def _pages_from(self, first: int) -> Iterator[list[str]]:
        if first < self.end.page:
            span = (_sort_key(first), _sort_key(self.end.page - 1))
            pages = query_items(Table.FEED, self._partition, span=span, expect=_PAGES_AT_FIRST)
            for number in range(first, self.end.page):
                page = next(pages, None)
                if page is None or Key.of(page).sort != _sort_key(number):
                    raise HintsAreGone
                yield _hints_in(page)
        yield self._hints


def open_lanes(organisation_id: int, channels: Sequence[str]) -> tuple[list[Lane], str]:
    """In one call: every lane of the channels, and the organisation's epoch."""
    keys = [Key(partition, _OPEN) for channel in channels for partition in _lanes_of(channel)]
    items = get_items(Table.FEED, [*keys, _epoch_key(organisation_id)])
    epoch = items.get(_epoch_key(organisation_id))
    return [Lane(key.partition, items.get(key)) for key in keys], epoch["epoch"]["S"] if epoch else ""


def new_epoch(organisation_id: int) -> Write:
    """Ends every cursor, for when records have changed and no hint says so."""
    item = {"epoch": {"S": secrets.token_hex(8)}, "format": {"N": str(FORMAT_VERSION)}}
    return Write(
        "Put", {"TableName": Table.FEED.address, "Item": _epoch_key(organisation_id).attributes() | item}
    )


def append(notices: Iterable[Notice]) -> None:
    by_channel: dict[str, list[str]] = defaultdict(list)
    for channel, hint in dict.fromkeys(notices):
        by_channel[channel].append(hint.text)

    def append_all(channel: str) -> None:
        hints = by_channel[channel]
        for start in range(0, len(hints), _HINTS_IN_WRITE):
            _append(random.choice(_lanes_of(channel)), hints[start : start + _HINTS_IN_WRITE])

    map_parallel(append_all, by_channel)


def _append(partition: str, hints: list[str]) -> None:
    key, new = Key(partition, _OPEN), {"L": [{"S": text} for text in hints]}
    for _ in attempts():
        if _update(
            key,
            "#hints = list_append(if_not_exists(#hints, :none), :new), #page = if_not_exists(#page, :zero)",
            "attribute_not_exists(#hints) OR size(#hints) < :full",
            {":new": new, ":none": {"L": []}, ":zero": {"N": "0"}, ":full": {"N": str(_PAGE_HINTS)}},
        ) or _turn_page(key, new):
            return


def _turn_page(key: Key, new: Item) -> bool:
    """A full page takes no more, so all who race to turn it store the same copy. One of them wins."""
    full = get_item(Table.FEED, key)
    if full is None or len(_hints_in(full)) < _PAGE_HINTS:
        return False
    number = int(full["page"]["N"])
    copy = full | Key(key.partition, _sort_key(number)).attributes()
    copy["expires"] = {"N": str(int(clock.now() + _EXPIRY_SECONDS))}
    commit(Write("Put", {"TableName": Table.FEED.address, "Item": copy}))
    values = {":new": new, ":full": {"N": str(number)}, ":next": {"N": str(number + 1)}}
    return _update(key, "#hints = :new, #page = :next", "#page = :full", values)


def _update(key: Key, assignments: str, condition: str, values: dict[str, Any]) -> bool:
    try:
        aws.dynamodb().update_item(
            TableName=Table.FEED.address,
            Key=key.attributes(),
            UpdateExpression=f"SET {assignments}, #format = :format",
            ConditionExpression=condition,
            ExpressionAttributeNames=_NAMES,
            ExpressionAttributeValues=values | {":format": {"N": str(FORMAT_VERSION)}},
        )
    except ClientError as error:
        if aws.error_code(error) == "ConditionalCheckFailedException":
            return False
        raise
    return True


def _lanes_of(channel: str) -> list[str]:
    lanes = 1 if channel.startswith("own:") else _LANES_OF_AN_ORGANISATION
    return [f"feed#{channel}#{lane}" for lane in range(lanes)]


def _epoch_key(organisation_id: int) -> Key:
    return Key(f"epoch#{organisation_id}")


def _sort_key(page: int) -> str:
    return f"{page:012d}"


def _hints_in(page: Item) -> list[str]:
    return [each["S"] for each in page["hints"]["L"]]
