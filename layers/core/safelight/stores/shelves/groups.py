"""A group's shelves. In each of its two orders, a section's photos stand together."""

from collections.abc import Iterator
from typing import NamedTuple, Self

from safelight.foundation.text import natural_key
from safelight.model.arrangement import NO_SECTION
from safelight.model.photos import Audience, Photo, Reach
from safelight.stores.shelves.model import Shelving, position

BY_NAME = "name"
BY_TIME = "time"

SLOT_SECONDS = 1800
UNDATED = 10**9
"""The slot after all others."""
_EPOCH = 40_000_000 * SLOT_SECONDS  # Seconds before 1970, so that no date has a negative key.
_IN_A_SECTION = "\x01\x01"  # Sorts before every name, the empty one too.
_ALL_NAMES = ("\x01\x02", "\U0010ffff" * 200)


class Spot(NamedTuple):
    """What a group's photos are counted by, so that its page can be laid out without reading them."""

    section_id: int
    slot: int
    """The half hour in which it was taken."""
    utc_offset: int

    @property
    def facet(self) -> str:
        return "/".join(map(str, self))

    @classmethod
    def of_facet(cls, facet: str) -> Self:
        return cls(*map(int, facet.split("/"))) if facet else cls(NO_SECTION, UNDATED, 0)


def finished(group_id: str) -> str:
    return f"group:{group_id}"


def seated(group_id: str) -> str:
    """Counts towards the group's limit: photos that are still to come take a seat too."""
    return f"seats:{group_id}"


def trashed(group_id: str) -> str:
    """Only counts: the photos that went to the trash with the group, and are still there."""
    return f"trashed:{group_id}"


def shelvings(photo: Photo) -> Iterator[Shelving]:
    if photo.group_id is None:
        return
    if photo.deleted_at is not None:
        if photo.awaits_group:
            yield Shelving(trashed(photo.group_id), Audience(photo.organisation_id, None, Reach.NO_ONE))
        return
    if photo.holds_seat:
        yield Shelving(seated(photo.group_id), photo.audience)
    if photo.is_live:
        facet = _spot_of(photo).facet if photo.arrangement else ""
        yield Shelving(finished(photo.group_id), photo.audience, positions_of(photo), facet)


def positions_of(photo: Photo) -> dict[str, str]:
    name = natural_key(photo.stem)
    if photo.arrangement is None:
        return {BY_NAME: position(photo, name)}
    return {
        BY_NAME: position(photo, _name_prefix(photo.section_id) + name),
        BY_TIME: position(photo, f"{photo.section_id:06d}/{_milliseconds(photo):016d}/{name}"),
    }


def span_of(order: str, section_id: int, first_slot: int = 0, last_slot: int = UNDATED) -> tuple[str, str]:
    """The positions of a section's photos. The order by time can narrow that to some half hours."""
    if order == BY_NAME:
        return (_name_prefix(section_id),) * 2 if section_id != NO_SECTION else _ALL_NAMES
    first, last = first_slot * SLOT_SECONDS, (last_slot + 1) * SLOT_SECONDS - 1
    return f"{section_id:06d}/{first:013d}", f"{section_id:06d}/{last:013d}"


def is_within(place: str, span: tuple[str, str]) -> bool:
    return span[0] <= place <= span[1] + "\U0010ffff"


def start_of(slot: int) -> int:
    """In Unix seconds."""
    return slot * SLOT_SECONDS - _EPOCH


def time_at(place: str) -> int:
    """The Unix seconds that a position in the order by time stands for."""
    return int(place.split("/")[1]) // 1000 - _EPOCH


def _name_prefix(section_id: int) -> str:
    return f"{_IN_A_SECTION}{section_id:06d}/" if section_id != NO_SECTION else ""


def _spot_of(photo: Photo) -> Spot:
    return Spot(photo.section_id, _milliseconds(photo) // 1000 // SLOT_SECONDS, photo.clock_offset)


def _milliseconds(photo: Photo) -> int:
    taken = photo.shifted_instant
    return UNDATED * SLOT_SECONDS * 1000 if taken is None else round((taken + _EPOCH) * 1000)
