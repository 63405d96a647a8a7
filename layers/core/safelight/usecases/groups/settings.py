"""How a group is ordered, dated, protected and shown, and the work that a change of each sets off."""

from collections.abc import Iterator
from dataclasses import replace

from safelight.access import Caller
from safelight.foundation import jobs
from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Write
from safelight.model.arrangement import ArrangeGroup, SortBy
from safelight.model.groups import Group
from safelight.model.photo_jobs import RenewShelfPaths
from safelight.model.pins import PinHash
from safelight.stores import audit
from safelight.stores import photos as photo_store
from safelight.stores.shelves import groups as group_shelves


@immutable(kw_only=True)
class Settings:
    """None leaves a setting as it is."""

    sort_by: SortBy | None = None
    when: int | None = None
    dated_by_photos: bool | None = None
    pin: str | None = None
    """Empty removes it."""
    listed: bool | None = None
    free_cover: bool | None = None

    def applied_to(self, group: Group) -> Group:
        plain = ("sort_by", "dated_by_photos", "listed", "free_cover")
        group = replace(group, **{name: vars(self)[name] for name in plain if vars(self)[name] is not None})
        if self.when and self.when != group.when:
            group = replace(group, when=self.when, dated_by_photos=False, has_photos_date=False)
        if self.pin is not None and not (group.pin and group.pin.key_for(self.pin)):
            group = replace(group, pin=PinHash.of(self.pin) if self.pin else None)
        if group.free_cover and group.cover_photo_id is None:
            raise Invalid("FreeCover gives away the chosen Thumb, so choose one first")
        return group


UNCHANGED = Settings()


def consequences(caller: Caller, before: Group, after: Group) -> Iterator[Write]:
    goes_by_time = after.sort_by is SortBy.TIME and before.sort_by is not SortBy.TIME
    if goes_by_time or after.dated_by_photos > before.dated_by_photos:
        yield jobs.schedule(ArrangeGroup(after.id))
    if after.pin and after.pin != before.pin:
        yield jobs.schedule(RenewShelfPaths(group_shelves.finished(after.id), group_shelves.BY_NAME))
    given = before.given_photo_id
    if given and given != after.given_photo_id and (taken_back := photo_store.find(given)):
        yield photo_store.renewal_of(taken_back)
    yield from audit_entries(caller, before, after)


def audit_entries(caller: Caller, before: Group, after: Group) -> list[Write]:
    changes = {
        "pin_set" if after.pin else "pin_removed": after.pin != before.pin,
        "priced": after.prices != before.prices,
        "listed" if after.listed else "unlisted": after.listed != before.listed,
        "cover_given" if after.free_cover else "cover_withdrawn": after.given_photo_id
        != before.given_photo_id,
    }
    return [
        audit.record(caller.actor, after.organisation_id, f"group.{action}", after.id)
        for action, happened in changes.items()
        if happened
    ]
