"""How often callers with no credential may do something: each address, and all of them together."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from safelight.foundation import clock
from safelight.foundation.addresses import source_of
from safelight.foundation.declaration import Table
from safelight.foundation.errors import TooMany
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write


class Limit(NamedTuple):
    most: int
    seconds: int
    is_shared: bool = False
    """It counts every address together. Make it several times one address's, so that none can use it up."""


@immutable
class _Use:
    id: str
    at: float
    source: str


@immutable(kw_only=True)
class _Uses(Record):
    salt: str
    """The subject, which also salts the addresses."""
    made: tuple[_Use, ...] = ()


class Allowance:
    """One row holds a subject's recent uses, so requests that come side by side are counted one by one."""

    def __init__(self, table: Table, name: str, what: str, limits: Sequence[Limit]) -> None:
        self.limits, self._what = limits, what
        self._seconds = max(limit.seconds for limit in limits)
        self._rows = Rows(
            table, _Uses, lambda row: Key(f"{name}#{row.salt}"), lambda _: clock.now() + self._seconds
        )

    def take(self, subject: str, address: str, use_id: str = "", *, counts: bool = True) -> Write:
        """Raises `TooMany`, or gives a write that is `Stale` if another use gets in first."""
        row, use = self._row_of(subject), _Use(use_id, clock.now(), source_of(address, subject))
        recent = tuple(each for each in row.made if each.at > use.at - self._seconds)
        wait, limit = max((_wait(limit, recent, use), limit) for limit in self.limits)
        if wait > 0:
            whose = "" if limit.is_shared else " from your network"
            raise TooMany(f"Too many {self._what}{whose}. Try again in {_in_words(wait)}", wait)
        return self._rows.put(replace(row, made=(*recent, use) if counts else recent))

    def give_back(self, subject: str, use_id: str) -> list[Write]:
        row = self._row_of(subject)
        kept = tuple(each for each in row.made if each.id != use_id)
        return [] if kept == row.made else [self._rows.put(replace(row, made=kept))]

    def _row_of(self, subject: str) -> _Uses:
        unused = _Uses(salt=subject)
        return self._rows.get(self._rows.key(unused)) or unused


def _wait(limit: Limit, earlier: Sequence[_Use], use: _Use) -> int:
    moments = sorted(each.at for each in earlier if limit.is_shared or each.source == use.source)
    return math.ceil(moments[-limit.most] + limit.seconds - use.at) if len(moments) >= limit.most else 0


def _in_words(seconds: int) -> str:
    for unit, name in ((clock.DAY, "days"), (clock.HOUR, "hours"), (clock.MINUTE, "minutes")):
        if seconds > unit:
            return f"{math.ceil(seconds / unit)} {name}"
    return "a minute"
