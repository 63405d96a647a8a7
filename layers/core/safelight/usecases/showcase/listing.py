"""The groups on a brand's page, newest first and by day. It is the same for everyone."""

import re
from collections.abc import Iterator
from datetime import UTC, date, datetime, time
from itertools import compress, islice

from safelight.access import PUBLIC
from safelight.foundation import clock
from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable
from safelight.foundation.parallel import map_parallel
from safelight.model.brands import Brand
from safelight.model.groups import Group
from safelight.stores import groups as store
from safelight.usecases.showcase.group import GroupShowcase
from safelight.usecases.showcase.model import Contents

AT_ONCE = 24
_END_OF_TIME = 10**12 - 1
_WIDEST_OFFSET = 14 * clock.HOUR
_CURSOR = re.compile(r"([0-9]{1,12})_([0-9a-f-]{36})")


@immutable
class Listed:
    name: str
    token: str
    day: date
    contents: Contents | None
    """None behind a Pin."""


@immutable
class Listing:
    days: dict[date, list[Listed]]
    next: str | None


def is_cursor(after: str) -> bool:
    return _CURSOR.fullmatch(after) is not None


def of_brand(brand: Brand, day: date | None, after: str) -> Listing:
    """With a `day`, the groups that are shown under that day or an earlier one."""
    groups = list(islice(_up_to(brand, day, _start(day, after)), AT_ONCE + 1))
    shown = groups[:AT_ONCE]
    days: dict[date, list[Listed]] = {}
    for listed in sorted(map_parallel(_listed, shown), key=lambda each: each.day, reverse=True):
        days.setdefault(listed.day, []).append(listed)
    return Listing(days, f"{shown[-1].when}_{shown[-1].id}" if len(groups) > AT_ONCE else None)


def _start(day: date | None, after: str) -> tuple[int, str]:
    if cursor := _CURSOR.fullmatch(after):
        return int(cursor[1]), cursor[2]
    if after:
        raise Invalid("after: this must come from the page's link to earlier groups")
    return max(0, _end_in_utc(day) + _WIDEST_OFFSET) if day else _END_OF_TIME, ""


def _up_to(brand: Brand, day: date | None, start: tuple[int, str]) -> Iterator[Group]:
    """Groups are stored by their instant, but a group's day is that of the place where it was shot."""

    def is_wanted(group: Group) -> bool:
        return not day or group.when < _end_in_utc(day) - _WIDEST_OFFSET or GroupShowcase(group).day() <= day

    while groups := store.listed(brand.id, *start, AT_ONCE + 1):
        yield from compress(groups, map_parallel(is_wanted, groups))
        if len(groups) <= AT_ONCE:
            return
        start = groups[-1].when, groups[-1].id


def _end_in_utc(day: date) -> int:
    return int(datetime.combine(day, time(23, 59, 59), UTC).timestamp())


def _listed(group: Group) -> Listed:
    shown = GroupShowcase(group)
    contents = None if group.pin else shown.contents(PUBLIC)
    return Listed(group.name, group.token, (contents and contents.day) or shown.day(), contents)
