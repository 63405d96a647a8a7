"""Finds the group that a folder of photos belongs in.

Its name is not enough: every day has a `Morning run`, and a group is renamed, or moves to its photos' date.
"""

from collections.abc import Iterable, Set
from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from safelight.access import Caller, Permission
from safelight.foundation import clock
from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import commit
from safelight.model.accounts import Organisation
from safelight.model.arrangement import SortBy
from safelight.model.groups import Group
from safelight.stores import folders as store
from safelight.stores import groups as group_store
from safelight.stores.folders import Folder
from safelight.usecases.accounts import organisations
from safelight.usecases.groups import editing, reading
from safelight.usecases.groups.settings import Settings

_SAMPLE_SIZE = 9


@immutable
class Destination:
    group: Group
    is_new: bool = False


def find_or_make(caller: Caller, name: str, hashes: Set[str], day: date | None) -> Destination:
    """The group that this folder was sent to before, or else the day's group of its name."""
    organisation = organisations.load(caller.require(Permission.GROUP_CREATE))
    zone, earlier = organisation.zone, store.named(organisation.id, name)
    when = _noon_of(day, zone) if day else None
    if group := _first_standing(folder for folder in earlier if _is_mostly_among(folder, hashes)):
        if day and _day_of(group.when, zone) != day:
            group = editing.edit(caller, group.id, None, None, None, Settings(when=when))
        return Destination(group)
    group = _of_the_day(organisation, name, earlier, day)
    made = group or editing.create(caller, name, None, when, Settings(sort_by=SortBy.TIME))
    folder = Folder(
        organisation_id=organisation.id,
        name=name,
        group_id=made.id,
        sample=tuple(sorted(hashes)[:_SAMPLE_SIZE]),
        first_sent_at=clock.now(),
    )
    commit(store.rows.overwrite(folder))
    return Destination(made, is_new=group is None)


def _is_mostly_among(folder: Folder, hashes: Set[str]) -> bool:
    """One file in common, such as a logo that is in every day's folder, does not make it the same folder."""
    return sum(each in hashes for each in folder.sample) * 2 > len(folder.sample)


def _of_the_day(
    organisation: Organisation, name: str, earlier: list[Folder], day: date | None
) -> Group | None:
    zone = organisation.zone
    sent_today = (each for each in earlier if _day_of(each.first_sent_at, zone) == _day_of(clock.now(), zone))
    if day is None and (group := _first_standing(sent_today)):
        return group
    return next((group for group in reading.dated(organisation, day) if group.name == name), None)


def _first_standing(folders: Iterable[Folder]) -> Group | None:
    groups = (group_store.find(folder.group_id) for folder in folders)
    return next((group for group in groups if group and not group.is_deleted), None)


def _day_of(moment: float, zone: ZoneInfo) -> date:
    return datetime.fromtimestamp(moment, zone).date()


def _noon_of(day: date, zone: ZoneInfo) -> int:
    if not date(1970, 1, 2) <= day < date(3000, 1, 1):
        raise Invalid("When: a group's date must be after 1 January 1970, and before the year 3000")
    return int(datetime.combine(day, time(12), zone).timestamp())
