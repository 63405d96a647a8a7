"""The groups on a brand's page, newest first and by day. It is the same for everyone."""

import re
from datetime import date, datetime, time, tzinfo

from safelight.access import PUBLIC
from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable
from safelight.foundation.parallel import map_parallel
from safelight.model.brands import Brand
from safelight.model.groups import Group
from safelight.stores import groups as store
from safelight.usecases.accounts import organisations
from safelight.usecases.showcase.group import GroupShowcase
from safelight.usecases.showcase.model import Contents

AT_ONCE = 24
_END_OF_TIME = 10**12 - 1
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


def of_brand(brand: Brand, day: date | None, after: str) -> Listing:
    zone = organisations.load(brand.organisation_id).zone
    groups = store.listed(brand.id, *_start(day, after, zone), AT_ONCE + 1)
    shown = groups[:AT_ONCE]
    days: dict[date, list[Listed]] = {}
    for listed in map_parallel(lambda group: _listed(group, zone), shown):
        days.setdefault(listed.day, []).append(listed)
    return Listing(days, f"{shown[-1].when}_{shown[-1].id}" if len(groups) > AT_ONCE else None)


def _start(day: date | None, after: str, zone: tzinfo) -> tuple[int, str]:
    if cursor := _CURSOR.fullmatch(after):
        return int(cursor[1]), cursor[2]
    if after:
        raise Invalid("after: this must come from the page's link to earlier groups")
    last = datetime.combine(day, time(23, 59, 59, fold=1), zone).timestamp() if day else _END_OF_TIME
    return max(0, int(last)), ""


def _listed(group: Group, zone: tzinfo) -> Listed:
    contents = None if group.pin else GroupShowcase(group).contents(PUBLIC)
    day = (contents and contents.day) or datetime.fromtimestamp(group.when, zone).date()
    return Listed(group.name, group.token, day, contents)
