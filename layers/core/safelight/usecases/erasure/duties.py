"""What removing rows can't do. Each duty must be safe to repeat, and to meet a record that has changed."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Record, Rows
from safelight.model.erasure import Erasure
from safelight.stores import (
    audit,
    collections,
    community,
    galleries,
    groups,
    library,
    list_links,
    orders,
    photos,
    uploads,
)
from safelight.stores.everything import Row
from safelight.usecases.erasure import mentions, own_photos, sharing
from safelight.usecases.uploads import resumable

R = TypeVar("R", bound=Record)


@immutable
class Duty(Generic[R]):
    rows: Rows[R]
    prefix: str | tuple[str, ...]
    """How the partition keys of those rows begin."""
    act: Callable[[R, Erasure], None]
    sort: str | None = "-"
    """Their sort key, or None for any."""

    def concerns(self, row: Row) -> bool:
        is_its_kind = row.table is self.rows.table and row.key.partition.startswith(self.prefix)
        return is_its_kind and self.sort in (None, row.key.sort)


class Duties(list[Duty[Any]]):
    def do(self, row: Row, erasure: Erasure) -> None:
        for duty in self:
            if duty.concerns(row):
                duty.act(row.read_as(duty.rows), erasure)


AT_REMOVAL = Duties(
    [
        Duty(collections.interests, ("user#", "organisation#"), sharing.leave_collection, sort=None),
        Duty(galleries.galleries, "gallery#", sharing.end_album),
        Duty(list_links.links, "photo#", sharing.leave_list, sort=None),
        Duty(uploads.uploads, "upload#", lambda upload, _: resumable.discard(upload)),
    ]
)
"""Before a row goes: for what it stands for in another organisation, or outside DynamoDB and S3."""

ON_MENTION = Duties(
    [
        Duty(photos.records, "photo#", own_photos.purge),
        Duty(galleries.galleries, "gallery#", sharing.leave_album),
        Duty(groups.groups, "group#", mentions.forget_in_group),
        Duty(community.places, "place#", mentions.forget_in_place),
        Duty(library.tags, "tag#", mentions.forget_in_tag),
    ]
)
"""For a record of the organisation that holds an erased user's id."""

IN_ORGANISATION = Duties(
    [
        Duty(photos.records, "photo#", mentions.forget_in_photo),
        Duty(audit.entries, "audit#", mentions.forget_in_entry, sort=None),
        Duty(orders.orders, "order#", mentions.forget_in_order),
    ]
)
"""For those, and all other records of the organisation, which may hold the user's name without their id."""
